import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { constructors, globalFunctions } from '../../../codegen/expressions/operations/globals.js';
import { methods } from '../../../codegen/expressions/operations/members.js';
import { mathFunctions } from '../../../codegen/expressions/operations/numbers/math.js';
import {
  binaryOperators,
  unaryOperators,
} from '../../../codegen/expressions/operations/operators.js';

/** The names in each row of the page's first table. */
function documented(): Record<string, string[]> {
  const page = readFileSync(new URL('../../../docs/sql.md', import.meta.url), 'utf8');
  const [table = ''] = /(^\|.*\n)+/m.exec(page) ?? [];
  const rows = table.trim().split('\n').slice(2);
  return Object.fromEntries(
    rows.map(row => {
      const names = [...row.matchAll(/`(.+?)`/g)].map(([, name]) => name.replace('\\|', '|'));
      return [row.split('|')[1].trim(), names.sort()];
    }),
  );
}

describe('docs/sql.md', () => {
  it('lists exactly what the translators have', () => {
    const functions = Object.entries(globalFunctions).filter(([name]) => !name.startsWith('Math.'));
    const tables = {
      'Binary operators': binaryOperators,
      'Unary operators': unaryOperators,
      ...methods,
      Math: mathFunctions,
      Functions: Object.fromEntries(functions),
      Constructors: constructors,
    };
    const names = Object.entries(tables).map(([group, table]) => [
      group,
      Object.keys(table).sort(),
    ]);
    expect(documented()).to.deep.equal(Object.fromEntries(names));
  });
});
