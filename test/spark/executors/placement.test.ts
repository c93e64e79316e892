import { join } from 'node:path';
import { expect } from 'chai';
import { t, udf, type Query, type Spark } from 'typespark';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

/** It has a loop, so it can only run in Node. */
function digitSum(number: number): number {
  let sum = 0;
  for (let rest = number; rest > 0; rest = Math.floor(rest / 10)) sum += rest % 10;
  return sum;
}

/** It throws on null, so a guard that does not hold fails the query. */
function vowels(text: string): number {
  let count = 0;
  for (const letter of text) if ('aeiou'.includes(letter)) count++;
  return count;
}

const items = [
  { id: 1, code: 19, name: 'apple', sizes: [11, 25] },
  { id: 2, code: 55, name: null, sizes: [] },
  { id: 3, code: 12, name: 'fig', sizes: [99] },
  { id: 4, code: 300, name: 'rye', sizes: [7, 8, 10] },
];
type Item = (typeof items)[number];

/** The trips to Node in a query's plan. */
const tripsOf = async (query: Query<unknown>) =>
  (await query.explain()).match(/^[ :+*-]*\w*(MapInArrow|EvalPython)\b/gm)?.length ?? 0;

describe('a function that runs in Node', () => {
  let spark: Spark;
  let query: Query<Item>;
  before(async () => {
    spark = await sharedSpark();
    const path = join(scratchFolder(), 'items');
    await spark.push(items).writeParquet(`file:${path}`);
    query = spark.read.parquet<Item>(`file:${path}`);
  });

  it('filters, projects and sorts', async () => {
    const rows = await query
      .where(item => digitSum(item.code) === 10 || item.id === 4)
      .orderBy(item => digitSum(item.id + 8))
      .select(item => ({ id: item.id, sum: digitSum(item.code) + 1 }))
      .toArray();
    expect(rows).to.deep.equal([
      { id: 2, sum: 11 },
      { id: 4, sum: 4 },
      { id: 1, sum: 11 },
    ]);
  });

  it('gives group keys and the arguments of aggregates, and takes their results', async () => {
    const rows = await query
      .groupBy(item => digitSum(item.code))
      .select(g => ({
        key: g.key,
        inner: g.sum(item => digitSum(item.id * 11)),
        outer: digitSum(g.sum(item => item.code)),
      }))
      .toArray();
    expect(rows).to.have.deep.members([
      { key: 10, inner: 6, outer: 11 },
      { key: 3, inner: 14, outer: 6 },
    ]);
  });

  it('gives join keys', async () => {
    const labels = spark.push([{ total: 21, label: 'three' }]);
    const rows = await query
      .join(
        labels,
        item => digitSum(item.code),
        label => digitSum(label.total),
        (item, label) => `${item.id} ${label.label}`,
      )
      .toArray();
    expect(rows).to.have.members(['3 three', '4 three']);
  });

  it('partitions, orders and feeds a window', async () => {
    const rows = await query
      .withWindow(
        s => s.partitionBy(item => digitSum(item.code)).orderBy(item => -digitSum(item.id)),
        (item, w) => [item.id, w.rowNumber(), w.sum(each => digitSum(each.id * 11))],
      )
      .toArray();
    expect(rows).to.have.deep.members([
      [2, 1, 4],
      [1, 2, 6],
      [4, 1, 8],
      [3, 2, 14],
    ]);
  });

  it('chooses and computes cases, each only for its own rows', async () => {
    const rows = await query
      .cases(
        item => item.name === null,
        item => vowels(item.name!) > 1,
      )
      .selectCase(
        item => digitSum(item.code),
        item => vowels(item.name!) * 100,
        item => -vowels(item.name!),
      )
      .allCases()
      .toArray();
    expect(rows).to.have.members([200, 10, -1, -1]);
  });

  it('runs in array callbacks', async () => {
    const lambda = (item: Item) => ({
      sums: item.sizes.map(size => digitSum(size)),
      byName: item.sizes.map(digitSum),
      some: item.sizes.some(size => digitSum(size) > item.id * 5),
      kept: item.sizes.filter(size => digitSum(size) > 2).length,
    });
    expect(await query.select(lambda).toArray()).to.have.deep.members(items.map(lambda));
  });

  it('is guarded by &&, ||, ??, ?: and if', async () => {
    const refuse = udf((id: number): string => {
      if (id !== 2) throw new Error('unguarded');
      return 'none';
    }, t.string);
    const lambda = (item: Item) => ({
      and: item.name !== null && vowels(item.name) > 1,
      or: item.name === null || vowels(item.name) > 1,
      nullish: item.name ?? refuse(item.id),
      choice: item.name === null ? -1 : vowels(item.name),
      nested: item.id > 1 ? (item.name ? vowels(item.name) : refuse(item.id).length) : 0,
      early: (() => {
        if (item.name === null) return 0;
        return vowels(item.name);
      })(),
    });
    expect(await query.select(lambda).toArray()).to.have.deep.members(items.map(lambda));
  });

  it('is guarded by an earlier where, and by the conjuncts before it', async () => {
    const named = query.where(item => item.name !== null);
    expect(await named.where(item => vowels(item.name!) === 1).count()).to.equal(2);
    expect(await query.where(item => item.name !== null && vowels(item.name) > 1).count()).to.equal(
      1,
    );
  });

  it('shares one trip with the other functions of its step', async () => {
    const both = query.select(item => ({ a: digitSum(item.code), b: vowels(item.name ?? '') }));
    expect(await tripsOf(both)).to.equal(1);
  });

  it('leaves the rest of a filter to be pushed down, and unused columns unread', async () => {
    const plan = await query
      .where(item => item.id > 2 && digitSum(item.code) > 1)
      .select(item => item.id)
      .explain();
    expect(plan).to.match(/PushedFilters: \[.*GreaterThan\(id,2\)/);
    expect(plan).to.match(/ReadSchema: struct<(id|code):bigint,(id|code):bigint>/);
  });

  it('is inlined when its body is SQL, unless `udf` asks for Node', async () => {
    const double = (x: number) => x * 2;
    const forced = udf(double, t.int);
    expect(await tripsOf(query.select(item => double(item.code)))).to.equal(0);
    expect(await tripsOf(query.select(item => forced(item.code)))).to.equal(1);
  });

  it('runs once for a cached query', async () => {
    const noise = udf(() => Math.random(), t.double);
    const cached = query.select(() => noise()).cache();
    const first = await cached.toArray();
    expect(new Set(first).size).to.equal(items.length);
    expect(await cached.toArray()).to.have.members(first);
    await cached.unpersist();
  });
});
