import { expect } from 'chai';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { namings } from '../../../codegen/types/naming.js';
import { fillTemplate, isQueryText } from '../../../codegen/queries/user-sql/fill-template.js';
import { rejection } from '../../support/rejection.js';

const fill = (before: string, after = '') =>
  fillTemplate([before, after], [{ value: { kind: 'primitive', value: 'x' } }], {
    naming: namings.preserve,
    timeZone: 'UTC',
  });

describe("the user's SQL", () => {
  const open = [
    "name = '",
    'name = "',
    'select `',
    "'it\\'s ",
    "r'\\' || '",
    '-- ',
    '-- a \\\n',
    '/* ',
    '/* /* */ ',
    "/*+ hint('",
  ];
  for (const before of open) {
    it(`refuses a value after ${JSON.stringify(before)}, where it would be read as SQL`, () =>
      rejection(() => fill(before), 'INVALID_ARGUMENT'));
  }

  const closed = [
    "'a' || ",
    "'\\\\' || ",
    "r'\\' || ",
    "-- it's\n",
    "/* ' /* */ */ ",
    "`'` = ",
    '"--" || ',
  ];
  for (const before of closed) {
    it(`takes a value after ${JSON.stringify(before)}`, () =>
      expect(fill(before)).to.equal(`${before}'x'`));
  }

  it('keeps a value apart from the text that touches it', () => {
    expect(fill('r', 'y')).to.equal("r 'x' y");
  });

  it('tells a query from what may be a command', () => {
    const queries = [
      'select 1',
      '/* drop */ (SELECT 1)',
      "with a as (select 'insert into') from a",
    ];
    const commands = [
      'drop table a',
      '-- select\ninsert into a select 1',
      'with a as (select 1) insert into b from a',
    ];
    expect(queries.filter(isQueryText)).to.deep.equal(queries);
    expect(commands.filter(isQueryText)).to.deep.equal([]);
  });

  it('splits a table name at dots outside backticks', async () => {
    expect(parseTableName('sales.`a.b``c`')).to.deep.equal(['sales', 'a.b`c']);
    for (const name of ['', 'a..b', 'a`; drop table b'])
      await rejection(() => parseTableName(name), 'INVALID_ARGUMENT');
  });
});
