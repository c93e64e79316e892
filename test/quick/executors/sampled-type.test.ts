import { expect } from 'chai';
import fc from 'fast-check';
import { sqlType } from '../../../codegen/sql/sql-type.js';
import { types, type DataType } from '../../../codegen/types/data-type.js';
import { checkFor } from '../../../runtime/rows/schema/check-value.js';
import { TypeMismatch } from '../../../runtime/rows/schema/type-mismatch.js';
import {
  TypeConflict,
  isKnown,
  mergeAll,
  sampledType,
  finalizeType,
  widen,
} from '../../../runtime/executors/worker/sampled-type.js';

const typeOf = (values: unknown[]) =>
  finalizeType(mergeAll(values.map(value => sampledType(value))));

describe('the type of sampled results', () => {
  const cases: [unknown[], string, 'known' | 'unknown'][] = [
    [[1, 2], 'DOUBLE', 'known'],
    [[null, 'a', undefined], 'STRING', 'known'],
    [[1n], 'BIGINT', 'known'],
    [[new Date(0)], 'TIMESTAMP', 'known'],
    [[Buffer.from('a')], 'BINARY', 'known'],
    [[[], [true]], 'ARRAY<BOOLEAN>', 'known'],
    [[[1, 2], Array(40).fill(3)], 'ARRAY<DOUBLE>', 'known'],
    [[[[1], [2, 3]]], 'ARRAY<ARRAY<DOUBLE>>', 'known'],
    [
      [
        [1, null],
        [null, 'a'],
      ],
      'STRUCT<`0`: DOUBLE, `1`: STRING>',
      'known',
    ],
    [[{ a: 1 }, { b: 'x' }], 'STRUCT<`a`: DOUBLE, `b`: STRING>', 'known'],
    [[new Map(), new Map([['a', [1]]])], 'MAP<STRING, ARRAY<DOUBLE>>', 'known'],
    [[], 'VOID', 'unknown'],
    [[[]], 'ARRAY<VOID>', 'unknown'],
    [[{ a: 1, b: null }], 'STRUCT<`a`: DOUBLE, `b`: VOID>', 'unknown'],
    [[new Map()], 'MAP<STRING, VOID>', 'unknown'],
  ];
  for (const [values, sql, state] of cases) {
    it(`is ${sql}, ${state}`, () => {
      expect(sqlType(typeOf(values))).to.equal(sql);
      expect(isKnown(typeOf(values))).to.equal(state === 'known');
    });
  }

  it('refuses values of different types', () => {
    expect(() => typeOf([1, 'a'])).to.throw(TypeConflict, 'type number and others of type string');
    expect(() => typeOf([[1], { a: 1 }])).to.throw(
      TypeConflict,
      'type array and others of type object',
    );
    expect(() => typeOf([[1, 'a'], [1]])).to.throw(TypeConflict);
  });

  it('refuses values that Spark has no type for', () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    for (const value of [new Set(), Promise.resolve(), () => 1, { deep: [/x/] }, cycle]) {
      expect(() => typeOf([value])).to.throw(TypeMismatch);
    }
  });

  it('says where values differ', () => {
    const clashOf = (values: unknown[]): TypeConflict | undefined => {
      try {
        values.reduce<DataType>(widen, types.null);
      } catch (error) {
        if (error instanceof TypeConflict) return error;
      }
    };
    expect(clashOf([{ a: { b: 1 } }, { a: { b: 'x' } }])).to.include({
      path: '.a.b',
      message: 'some values are of type number and others of type string, such as the string "x"',
    });
    expect(clashOf([{ a: [{ b: 1 }] }, { a: [{ b: 'x' }, null] }])?.path).to.equal('.a[].b');
  });

  it('has at most 10,000 keys', () => {
    const keys = Object.fromEntries(Array.from({ length: 9999 }, (_, key) => [`k${key}`, 1]));
    expect(typeOf([keys, { a: 1 }])).to.have.nested.property('fields.length', 10_000);
    expect(() => typeOf([keys, { a: 1, b: 1 }])).to.throw(TypeConflict, 'call for a Map');
  });

  it('holds every value that it was found from, whether at once or one by one', () => {
    const { value } = fc.letrec(tie => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(null, null, 1, 'a'),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom('a', 'b'), tie('value')),
      ),
    }));
    const hasType = (values: unknown[]) => {
      try {
        return Boolean(typeOf(values));
      } catch (error) {
        if (error instanceof TypeConflict) return false;
        throw error;
      }
    };
    fc.assert(
      fc.property(fc.array(value, { minLength: 1, maxLength: 3 }).filter(hasType), values => {
        values.forEach(checkFor({ type: typeOf(values), nullable: true }, false));
        expect(finalizeType(values.reduce<DataType>(widen, types.null))).to.deep.equal(
          typeOf(values),
        );
      }),
      { numRuns: 2000 },
    );
  });
});
