import { expect } from 'chai';
import type { Spark } from 'typespark';
import { savedFile } from '../../../support/saved-files.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { withWarnings } from '../../../support/warnings.js';

describe('CSV without a schema', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  /** The first row of a file that is given column by column. */
  function firstRow(columns: Record<string, string[]>, delimiter = ',') {
    const cells = Object.entries(columns).map(([name, values]) => [name, ...values]);
    const lines = cells[0].map((_, row) => cells.map(column => column[row]).join(delimiter));
    return withWarnings(() => spark.read.csv(savedFile('a.csv', lines.join('\n'))).first());
  }

  it('keeps as text whatever a number would damage', async () => {
    const codes = {
      zip: ['10001', '00501'],
      id: ['12345678901234567890', '1'],
      phone: ['+442071234567', '+15551234'],
      address: ['192.168.100.200', '172.116.100.101'],
      code: ['12E345', '1E2'],
      suffix: ['5d', '1f'],
    };
    const [row, warnings] = await firstRow(codes);
    const firsts = Object.entries(codes).map(([name, [first]]) => [name, first]);
    expect(row).to.deep.equal(Object.fromEntries(firsts));
    expect(warnings).to.deep.equal([]);
  });

  it('makes dates only of what is unambiguous, and says why not', async () => {
    const [row, warnings] = await firstRow({
      dayFirst: ['01/02/2024', '31/01/2024'],
      monthFirst: ['1/2/2024 10:30', '1/31/2024 0:00'],
      named: ['Feb 1 2024', ''],
      either: ['01/02/2024', '03/04/2024'],
      paid: ['Yes', 'no'],
    });
    expect(row).to.deep.equal({
      dayFirst: new Date('2024-02-01'),
      monthFirst: new Date('2024-01-02T10:30Z'),
      named: new Date('2024-02-01'),
      either: '01/02/2024',
      paid: true,
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('`either`').and.contain('`dateFormat`');
  });

  it('settles 1.234 by the other columns, or else leaves it as text', async () => {
    const [settled] = await firstRow({ a: ['1.234', '5'], b: ['0,5', '1'] }, ';');
    expect(settled).to.deep.equal({ a: 1234, b: 0.5 });
    const [unsettled, warnings] = await firstRow({ a: ['1.234', '5'], b: ['x', 'y'] }, ';');
    expect(unsettled).to.deep.equal({ a: '1.234', b: 'x' });
    expect(warnings.join()).to.contain('decimalSeparator');
  });

  it('lets the last row of a long file decide', async () => {
    const content = `zip,amount,day,late\n${'10001,1,01/02/2024,\n'.repeat(20_000)}00501,"1,234.5",01/31/2024,7\n`;
    const rows = await spark.read.csv(savedFile('long.csv', content)).distinct().toArray();
    expect(rows).to.have.deep.members([
      { zip: '10001', amount: 1, day: new Date('2024-01-02'), late: null },
      { zip: '00501', amount: 1234.5, day: new Date('2024-01-31'), late: 7 },
    ]);
  });

  it('warns when it takes the first of two header rows for a title', async () => {
    const survey = 'Respondent,Which do you use?,,,,,Age\n,A,B,C,D,E,Response\n1,A,,C,,,30\n';
    const query = (await sharedSpark()).read.csv(savedFile('survey.csv', survey));
    const [count, warnings] = await withWarnings(() => query.count());
    expect(count).to.equal(1);
    expect(warnings.join()).to.contain('Respondent').and.contain('`skipLines`');
  });
});
