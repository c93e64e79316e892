import { expect } from 'chai';
import { sqlType } from '../../../codegen/sql/sql-type.js';
import { types } from '../../../codegen/types/data-type.js';
import { namings } from '../../../codegen/types/naming.js';
import { fieldsOf } from '../../../runtime/rows/schema/fields-of.js';
import { InferredType } from '../../../runtime/rows/schema/inferred-type.js';
import { TypeMismatch } from '../../../runtime/rows/schema/type-mismatch.js';
import { t } from '../../../runtime/rows/schema/t.js';
import { rejection } from '../../support/rejection.js';

const columns = shape => fieldsOf(t.object(shape), namings.snake_case);

describe('schemas', () => {
  it('name columns at every depth, unless the name is stated', () => {
    const fields = columns({
      lineItems: t.array(t.object({ unitPrice: t.decimal(9, 2) })),
      total: t.double.column('Total ($)').nullable(),
    });
    expect(sqlType(types.struct(fields))).to.equal(
      'STRUCT<`line_items`: ARRAY<STRUCT<`unit_price`: DECIMAL(9, 2)>>, `Total ($)`: DOUBLE>',
    );
    expect(fields.map(field => field.nullable)).to.deep.equal([false, true]);
  });

  it('refuse what Spark has no type for', async () => {
    for (const make of [
      () => t.decimal(39, 0),
      () => t.decimalString(2, 3),
      () => t.map(t.string.nullable(), t.int),
      () => t.array(t.decimal as never),
      () => t.object({ id: 'long' as never }),
      () => fieldsOf(t.int, namings.preserve),
    ]) {
      await rejection(make, 'INVALID_ARGUMENT');
    }
  });
});

describe('inferred types', () => {
  const infer = (...values: unknown[]) => {
    const inferred = new InferredType();
    values.forEach(inferred.add);
    return inferred.slot;
  };

  it('are BIGINT only while every number is a safe integer', () => {
    expect(infer(0, 2 ** 53 - 1).type).to.equal(types.long);
    for (const other of [0.5, -0, NaN, Infinity, 2 ** 53]) {
      expect(infer(1, other, 1).type, String(other)).to.equal(types.double);
    }
  });

  it('allow null in a property that any row lacks', () => {
    const { slot } = t.object({
      a: t.long,
      b: t.string.nullable(),
      c: t.array(t.boolean).nullable(),
    });
    // Its keys are the program's own, so none is a column that another spelling would find.
    expect(infer({ a: 1, b: 'x' }, { a: 2, c: [] }, { a: 3, b: 'y', c: [true] })).to.deep.equal({
      ...slot,
      type: { ...slot.type, columns: [] },
    });
  });

  it('refuse mixtures, cycles and values that are not data', () => {
    const cyclic: Record<string, unknown> = {};
    cyclic.self = cyclic;
    for (const values of [[1, '1'], [1, 1n], [[1, 'a']], [cyclic], [new Set()], [{ f() {} }]]) {
      expect(() => infer(...values)).to.throw(TypeMismatch);
    }
  });
});
