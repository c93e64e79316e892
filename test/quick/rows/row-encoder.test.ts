import { expect } from 'chai';
import { namings } from '../../../codegen/types/naming.js';
import { RowEncoder } from '../../../runtime/rows/push/row-encoder.js';
import { rejection } from '../../support/rejection.js';

describe('pushed rows with no schema', () => {
  const inherits = Object.create({ a: 'text' }) as object;
  const refused: [what: string, rows: unknown[], place: string][] = [
    ['half a surrogate pair', [{ a: ['x'] }, { a: ['\ud800'] }], 'rows[1].a[0]'],
    ['an invalid Date', [new Map([[1, new Date(NaN)]])], 'rows[0].get(1)'],
    ['a bigint beyond 64 bits', [1n, 2n ** 63n], 'rows[1]'],
    ['an inherited property of another type', [{ a: 1 }, inherits], 'rows[1].a'],
    ['the same before the property is known', [[inherits], [{ a: 1 }]], 'rows[0][0].a'],
  ];
  for (const [what, rows, place] of refused) {
    it(`are refused for ${what}`, async () => {
      const encode = () => new RowEncoder(undefined, namings.preserve).encode(rows);
      expect((await rejection(encode, 'INVALID_ROW')).message).to.contain(`${place}: `);
    });
  }
});
