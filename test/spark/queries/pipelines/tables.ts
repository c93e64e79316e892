import fc from 'fast-check';
import { t, type Schema } from 'typespark';

export type Kind = 'number' | 'string' | 'boolean' | 'date' | 'bigint' | 'array' | 'object';

/** What lambdas must know of a value to use it. Any value may be null. */
export interface Type {
  kind: Kind;
  fields?: Record<string, Type>;
  /** What an array holds. */
  item?: Kind;
}

export interface Table {
  schema: Schema<unknown>;
  type: Type;
  rows: unknown[];
}

interface ColumnKind {
  schema: Schema<unknown>;
  type: Type;
  values: unknown[];
}

const kind = (schema: Schema<unknown>, name: Kind, ...values: unknown[]): ColumnKind => ({
  schema,
  type: { kind: name },
  values,
});

// Few values, so that keys meet. Fractions are quarters, whose sums are exact in any order.
const KINDS: ColumnKind[] = [
  kind(t.int, 'number', 1, 2, 3, 0, -4),
  kind(t.string, 'string', 'a', 'b', '', '😀', '\uffff', "it's"),
  kind(t.double, 'number', 1, 2.5, -0.25, 3, NaN),
  kind(t.long, 'number', 1, 2, 2 ** 33, -7),
  kind(t.boolean, 'boolean', true, false),
  kind(t.decimal(10, 2), 'number', 1, 2.5, 19.75, -3),
  kind(t.date, 'date', new Date('2024-02-29'), new Date('1969-12-31'), new Date(0)),
  kind(t.timestamp, 'date', new Date('2024-02-29'), new Date(1), new Date(-1)),
  kind(t.bigint, 'bigint', 1n, 2n, 2n ** 53n + 1n),
  {
    schema: t.array(t.string),
    type: { kind: 'array', item: 'string' },
    values: [[], ['a'], ['b', 'a'], ['a', 'a', 'c']],
  },
  {
    schema: t.object({ city: t.string.nullable(), floor: t.int.nullable() }),
    type: { kind: 'object', fields: { city: { kind: 'string' }, floor: { kind: 'number' } } },
    values: [
      { city: 'a', floor: 1 },
      { city: 'b', floor: null },
      { city: null, floor: null },
    ],
  },
];

/** Names that SQL must quote, or that the generated SQL likes to give columns of its own. */
const AWKWARD_NAMES = [
  ...['value', 'key', 'position', 'item', 'rowNumber', 'present', 'sortKey', 'count', 'sum'],
  ...['fromNode', 'argument', 'select', 'unitPrice', 'a b', 'x.y', 'größe', '_v1', '_q1'],
];

const column = fc.record({
  kind: fc.nat(KINDS.length - 1),
  nullable: fc.boolean(),
  cells: fc.array(fc.nat(59), { minLength: 10, maxLength: 10 }),
});

/** Tables of 1 to 60 columns of mixed types, and up to ten rows. */
export const tables: fc.Arbitrary<Table> = fc
  .record({
    columns: fc.oneof(
      fc.array(column, { minLength: 1, maxLength: 8 }),
      fc.array(column, { minLength: 1, maxLength: 60, size: 'max' }),
    ),
    names: fc.shuffledSubarray(AWKWARD_NAMES, { maxLength: 6 }),
    length: fc.oneof({ arbitrary: fc.integer({ min: 4, max: 10 }), weight: 9 }, fc.nat(3)),
  })
  .map(({ columns, names, length }) => {
    const each = (value: (kind: ColumnKind, column: (typeof columns)[number]) => unknown) =>
      Object.fromEntries(
        columns.map((made, index) => [names[index] ?? `c${index}`, value(KINDS[made.kind], made)]),
      );
    const shape = each(({ schema }, { nullable }) => (nullable ? schema.nullable() : schema));
    return {
      schema: t.object(shape),
      type: { kind: 'object', fields: each(({ type }) => type) },
      rows: Array.from({ length }, (_, row) =>
        each(({ values }, { nullable, cells }) =>
          nullable && cells[row] >= 45 ? null : values[cells[row] % values.length],
        ),
      ),
    };
  });
