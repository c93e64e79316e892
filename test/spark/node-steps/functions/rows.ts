import fc from 'fast-check';
import { t } from 'typespark';

/** An `Order` as Spark has it, with null for each missing value. */
export type Row = Record<string, unknown> & { id: number };

const address = t.object({ city: t.string, zip: t.int.nullable() });

export const schema = t.object({
  id: t.long,
  rank: t.int,
  cost: t.decimal(10, 2),
  qty: t.int,
  price: t.decimal(10, 2),
  weight: t.double,
  max: t.int.nullable(),
  bonus: t.long.nullable(),
  refund: t.double.nullable(),
  name: t.string,
  kind: t.string,
  email: t.string.nullable(),
  day: t.date,
  at: t.timestamp,
  scores: t.array(t.int),
  extra: t.array(t.double).nullable(),
  items: t.array(t.object({ sku: t.string, price: t.decimal(10, 2), qty: t.int.nullable() })),
  address,
  shipTo: address.nullable(),
  stock: t.map(t.string, t.int),
});

const ROWS = 16;

const oneOf = fc.constantFrom;
const record = (shape: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record(shape, { noNullPrototype: true });
const listOf = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 4, size: 'max' });
const whole = fc.integer({ min: -3, max: 9 });
const amount = oneOf(10, 2.5, 19.99, 0, -0.07, 30);
const text = oneOf('a', 'b', ' Ada ', '12', 'x,y', '', 'Zoë');

/** In about one of every `freq` places where a value may be missing, it is. */
function rowsWith(freq: number) {
  const optional = <T>(value: fc.Arbitrary<T>) =>
    freq === Infinity ? value : fc.option(value, { freq });
  const address = record({ city: text, zip: optional(whole) });
  return record({
    rank: whole,
    cost: amount,
    qty: whole,
    price: amount,
    weight: oneOf(1.23456, 0.1, -2.75, 4, 1000.5),
    max: optional(whole),
    bonus: optional(oneOf(0, 5, 2 ** 33)),
    refund: optional(amount),
    name: text,
    kind: oneOf('a', 'b'),
    email: optional(text),
    day: oneOf(new Date('2024-02-29'), new Date('1969-12-31'), new Date('2023-11-05')),
    at: oneOf(new Date('2024-03-10T06:59:59.999Z'), new Date('2021-12-31T23:30:00Z'), new Date(1)),
    scores: listOf(whole),
    extra: optional(listOf(amount)),
    items: listOf(record({ sku: text, price: amount, qty: optional(whole) })),
    address,
    shipTo: optional(address),
    stock: listOf(fc.tuple(text, whole)).map(entries => new Map(entries)),
  });
}

/** Half have no missing value, and the others have a few or very many. */
export function generateRows(seed: number): Row[] {
  return [Infinity, Infinity, 4, 2]
    .flatMap((freq, index) =>
      fc.sample(fc.noBias(rowsWith(freq)), { seed: seed * 4 + index, numRuns: ROWS / 4 }),
    )
    .map((row, id) => ({ id, ...row }));
}
