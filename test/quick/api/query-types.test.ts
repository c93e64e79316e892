import { expect } from 'chai';
import { typeErrors } from '../../support/type-check.js';

const PRELUDE = `
  import { t, type Query, type Spark } from 'typespark';
  interface Order { id: number; customerId: number | null; category: string; tags: string[]; at: Date }
  interface Customer { id: number; name: string }
  declare const spark: Spark, orders: Query<Order>, customers: Query<Customer>;
  type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
  declare const rows: <T>(query: Query<T>) => T;
  const sorted = orders.orderBy(o => o.id);
`;
const join = (rest: string) => `orders.join(customers, o => o.customerId, c => c.id, ${rest})`;

/** An expression, and the type that it must be given with no annotation. */
const ACCEPTED: [string, string][] = [
  ['rows(orders.select(o => ({ id: o.id, big: o.id > 1 })))', '{ id: number; big: boolean }'],
  ['rows(orders.select(o => o.customerId).where(id => id !== null))', 'number'],
  ['rows(orders.selectMany(o => o.tags))', 'string'],
  ['rows(sorted.selectMany(o => o.tags, (o, tag) => tag.length + o.id).skip(1))', 'number'],
  ['rows(sorted.where(o => o.id).select(o => o.at).take(5).distinct().cache().skip(1))', 'Date'],
  ['rows(sorted.thenBy(o => o.at).thenByDescending(o => o.category))', 'Order'],
  [
    'rows(orders.groupBy(o => o.category).select(g => ({ k: g.key, a: g.max(o => o.at), b: g.average(o => o.customerId) })))',
    '{ k: string; a: Date; b: number | null }',
  ],
  ['rows(orders.aggregate(g => g.max(o => o.id)))', 'number | null'],
  [
    'rows(orders.withWindow(s => s.orderBy(o => o.id), (o, w) => w.lag(x => x.category)))',
    'string | null',
  ],
  [`rows(${join('(o, c) => ({ o, c })')})`, '{ o: Order; c: Customer }'],
  [`rows(${join("(o, c) => ({ o, c }), 'left'")})`, '{ o: Order; c: Customer | null }'],
  [`rows(${join("(o, c) => ({ o, c }), 'right'")})`, '{ o: Order | null; c: Customer }'],
  [`rows(${join("(o, c) => ({ o, c }), 'outer'")})`, '{ o: Order | null; c: Customer | null }'],
  [
    'rows(orders.cases(o => o.id > 1).selectCase(o => o.id, o => o.category).allCases())',
    'string | number',
  ],
  [
    'await orders.cases(o => o.id > 1).selectCase(o => o.id, o => o.at).forEachCase(ids => ids.sum(), dates => dates.where(d => d.getTime()).count())',
    'void',
  ],
  [
    'rows(spark.push([{ note: null }], { schema: t.object({ note: t.string.nullable() }) })).note',
    'string | null',
  ],
  ["rows(spark.read.csv('a.csv', { schema: t.object({ id: t.bigint }) })).id", 'bigint'],
  ['await orders.firstOrNull(o => o.id > 1)', 'Order | null'],
  ['await orders.select(o => o.id).sum()', 'number'],
  ['await orders.sum(o => BigInt(o.id))', 'bigint'],
  ['await orders.min(o => o.at)', 'Date | null'],
  ['rows((await sorted.sample(0.5).checkpoint()).skip(1))', 'Order'],
  ['rows(await orders.checkpoint())', 'Order'],
  ['rows(sorted.selectAsync(async o => o.category, t.string).skip(1))', 'string'],
  [
    'rows(orders.groupBy(o => o.category).select(g => ({ a: g.maxBy(o => o.at), b: g.minBy(o => o.customerId), c: g.where(o => o.id > 1).maxBy(o => o.at), d: g.median(o => o.id), e: g.toArray(o => o.customerId) })))',
    '{ a: Order; b: Order | null; c: Order | null; d: number; e: (number | null)[] }',
  ],
  [
    'rows(orders.rollup(o => ({ id: o.id })).select(g => ({ id: g.key.id, isTotal: g.isTotal.id })))',
    '{ id: number | null; isTotal: boolean }',
  ],
  [
    "rows(orders.joinOn(customers, (o, c) => o.id < c.id, (o, c) => ({ o, c }), 'left'))",
    '{ o: Order; c: Customer | null }',
  ],
  [
    'rows(orders.asOfJoin(customers, { time: o => o.customerId, otherTime: c => c.id }, (o, c) => c))',
    'Customer | null',
  ],
];

/** A call, and part of what the compiler must say about it. */
const REJECTED: [string, string][] = [
  ['orders.skip(1)', 'callOrderByFirst'],
  ['orders.thenBy(o => o.id)', 'callOrderByFirst'],
  ['sorted.union(orders).skip(1)', 'callOrderByFirst'],
  ['sorted.groupBy(o => o.id).select(g => g.key).skip(1)', 'callOrderByFirst'],
  ['orders.where(o => o.ammount > 1)', 'ammount'],
  [join("(o, c) => c.name, 'left'"), "possibly 'null'"],
  [join("(o, c) => o.id, 'right'"), "possibly 'null'"],
  [join("(o, c) => o.id, 'full'"), 'full'],
  ['orders.semiJoin(customers, o => o.id, c => c.name)', "'string' is not assignable"],
  ['orders.union(customers)', 'Query<Customer>'],
  ['orders.sum(o => o.category)', "'string' is not assignable"],
  ['orders.sum()', 'Expected'],
  ['orders.groupBy(o => o.id).toArray()', 'toArray'],
  ['(await orders.checkpoint()).skip(1)', 'callOrderByFirst'],
  ['orders.rollup(o => o.category)', "'string' is not assignable"],
  ['orders.groupBy(o => o.id).select(g => g.isTotal)', 'isTotal'],
  [
    'orders.asOfJoin(customers, { time: o => o.at, otherTime: c => c.id }, o => o)',
    'not assignable',
  ],
  ['orders.selectMany(o => o.id)', "'number' is not assignable"],
  ["orders.writeParquet('out').withHeader()", 'withHeader'],
  ['spark.push([{ id: "1" }], { schema: t.object({ id: t.int }) })', "'string' is not assignable"],
];

describe('the types of queries', () => {
  let errors: string[];
  const errorsIn = (name: string) =>
    errors.filter(error => error.startsWith(`${name}.ts:`)).join('\n');

  before(() => {
    const accepted = ACCEPTED.map(
      ([code, type]) => `const value = ${code}; true satisfies Same<typeof value, ${type}>;`,
    );
    const bodies = [...accepted, ...REJECTED.map(([code]) => `${code};`)];
    errors = typeErrors(
      Object.fromEntries(bodies.map((body, index) => [`call${index}.ts`, PRELUDE + body])),
    );
  });

  ACCEPTED.forEach(([code, type], index) => {
    it(`infers ${type} for ${code}`, () => expect(errorsIn(`call${index}`)).to.equal(''));
  });

  REJECTED.forEach(([code, complaint], index) => {
    it(`rejects ${code}`, () =>
      expect(errorsIn(`call${ACCEPTED.length + index}`)).to.include(complaint));
  });
});
