import fc from 'fast-check';
import type { Schema } from '../../runtime/rows/schema/schema.js';
import { t } from '../../runtime/rows/schema/t.js';

/** A schema, and values that it holds exactly. */
export interface Typed {
  readonly schema: Schema<unknown>;
  readonly values: fc.Arbitrary<unknown>;
}

const DAY = 86_400_000;

export const anyText = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc.string({ unit: fc.constantFrom(...'"\',\\\n\r\t #=a.`\ufeff\0😀'), maxLength: 6 }),
);

const anyDate = fc.date({ noInvalidDate: true });

const decimalStrings = fc.bigInt({ min: 1n - 10n ** 38n, max: 10n ** 38n - 1n }).map(digits => {
  const text = (digits < 0n ? -digits : digits).toString().padStart(10, '0');
  return `${digits < 0n ? '-' : ''}${text.slice(0, -9)}.${text.slice(-9)}`;
});

const keys: Typed[] = [
  { schema: t.string, values: anyText },
  { schema: t.int, values: fc.integer() },
  { schema: t.long, values: fc.maxSafeInteger() },
  { schema: t.bigint, values: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }) },
  { schema: t.boolean, values: fc.boolean() },
];

const leaves: Typed[] = [
  ...keys,
  { schema: t.byte, values: fc.integer({ min: -128, max: 127 }) },
  { schema: t.short, values: fc.integer({ min: -32768, max: 32767 }) },
  { schema: t.double, values: fc.double() },
  { schema: t.float, values: fc.float() },
  { schema: t.decimal(12, 2), values: fc.integer().map(cents => cents / 100) },
  { schema: t.decimalString(38, 9), values: decimalStrings },
  { schema: t.binary, values: fc.uint8Array({ maxLength: 5 }) },
  { schema: t.timestamp, values: anyDate },
  { schema: t.timestampNtz, values: anyDate },
  { schema: t.date, values: fc.integer({ min: -1e8, max: 1e8 }).map(day => new Date(day * DAY)) },
];

const property = fc.oneof(
  fc.constantFrom('id', 'ID', 'customerId', 'customer_id', '__proto__', 'constructor', '0', 'a.b'),
  anyText.filter(name => name !== ''),
);

function objects(member: fc.Arbitrary<Typed>, maxLength: number): fc.Arbitrary<Typed> {
  return fc
    .uniqueArray(fc.tuple(property, member), { selector: ([name]) => name, maxLength, size: 'max' })
    .map(members => ({
      schema: t.object(Object.fromEntries(members.map(([name, { schema }]) => [name, schema]))),
      values: fc
        .tuple(...members.map(([, { values }]) => values))
        .map(values => Object.fromEntries(members.map(([name], index) => [name, values[index]]))),
    }));
}

function typed(depth: number): fc.Arbitrary<Typed> {
  const leaf = fc.constantFrom(...leaves);
  const solid = depth === 0 ? leaf : fc.oneof({ arbitrary: leaf, weight: 4 }, ...nested(depth));
  return fc
    .tuple(solid, fc.boolean())
    .map(([{ schema, values }, nullable]) =>
      nullable ? { schema: schema.nullable(), values: fc.option(values) } : { schema, values },
    );
}

function nested(depth: number): fc.Arbitrary<Typed>[] {
  const inner = typed(depth - 1);
  return [
    objects(inner, 3),
    inner.map(({ schema, values }) => ({
      schema: t.array(schema),
      values: fc.array(values, { maxLength: 3 }),
    })),
    fc.tuple(fc.constantFrom(...keys), inner).map(([key, value]) => ({
      schema: t.map(key.schema, value.schema),
      values: fc.array(fc.tuple(key.values, value.values), { maxLength: 3 }).map(e => new Map(e)),
    })),
  ];
}

/** Rows of up to this many columns, of every type and with awkward names, and their schema. */
export function typedRows(columns: number) {
  return objects(typed(3), columns).chain(({ schema, values }) =>
    fc.record({ schema: fc.constant(schema), rows: fc.array(values, { maxLength: 20 }) }),
  );
}
