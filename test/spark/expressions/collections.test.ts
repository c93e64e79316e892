import { expect } from 'chai';
import { t, type Spark } from 'typespark';
import { expectLikeNode, inSql } from '../../support/like-node.js';
import { expectOnlySql } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('collections in SQL', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  const lists = (...values: number[][]) =>
    spark.push(
      values.map(xs => ({ xs })),
      { schema: t.object({ xs: t.array(t.int) }) },
    );

  it('gives a boolean for a list that holds null', () =>
    expectLikeNode(
      spark.push([
        { xs: [1, null], n: 1 },
        { xs: [2, null], n: null },
      ]),
      ({ xs, n }) => ({
        two: xs.includes(2),
        own: xs.includes(n),
        absent: ![2, null].includes(n),
        some: xs.some(x => x === 2),
        every: xs.every(x => x),
      }),
    ));

  it('nests callbacks, with outer variables in scope', () =>
    expectLikeNode(lists([3, 1, 2], [5], []), ({ xs }) => ({
      ranks: xs.map(x => xs.filter(y => y < x).length),
      pairs: xs.flatMap((x, i) => xs.slice(i + 1).map(y => ({ x, y }))),
      unique: xs.filter((x, i, all) => all.indexOf(x) === i),
      running: xs.reduce<number[]>((sums, x) => [...sums, (sums.at(-1) ?? 0) + x], []),
      weighted: xs.reduce((sum, x, i) => sum + x * i, 0),
      largest: Math.max(...xs),
    })));

  it('fails to reduce an empty array, but not behind a guard', async () => {
    const source = lists([1, 2], []).repartition(1);
    await rejection(
      source.select(({ xs }) => xs.reduce((a, b) => a + b)).toArray(),
      'FUNCTION_FAILED',
    );
    await expectLikeNode(source, ({ xs }) => xs.length > 0 && xs.reduce((a, b) => a + b) > 2);
  });

  it('finds nothing in an empty list', async () => {
    const ids: number[] = [];
    const query = spark.push([{ id: 1 }]).where(o => ids.includes(o.id));
    await expectOnlySql(query);
    expect(await query.toArray()).to.deep.equal([]);
  });

  it('looks rows up among 100,000 ids', async () => {
    const ids = Array.from({ length: 100_000 }, (_, index) => index * 3);
    const names = new Map(ids.slice(0, 5000).map(id => [id, `n${id}`]));
    const query = spark.sql<{ id: number }>`SELECT id FROM range(1000000)`
      .where(o => ids.includes(o.id))
      .where(o => names.get(o.id) === (o.id < 15_000 ? `n${o.id}` : undefined));
    await expectOnlySql(query);
    expect(await query.count()).to.equal(100_000);
  });

  it('searches a long captured array of objects', () => {
    const products = Array.from({ length: 300 }, (_, id) => ({
      productId: id,
      price: [NaN, -0, 0.1, -Infinity][id % 4],
      name: `"${id}" 😀\\`,
      added: new Date(id * 1001),
      note: null,
    }));
    return expectLikeNode(spark.push([0, 1, 2, 3, 500].map(id => ({ id }))), ({ id }) =>
      products.filter(product => product.productId === id),
    );
  });

  it('reads captured objects, Maps and arrays by a key of the row', async () => {
    const rates: Record<string, number> = { eur: 1.1, usd: 1 };
    const owners = new Map([['eur', { name: 'ECB', since: 1998 }]]);
    const levels = ['low', 'high'];
    const source = spark.push([
      { code: 'eur', level: 1 },
      { code: 'chf', level: 2 },
    ]);
    expect(
      await inSql(source, o => ({
        rate: rates[o.code],
        owner: owners.get(o.code),
        level: levels[o.level],
      })),
    ).to.deep.equal([
      { rate: 1.1, owner: { name: 'ECB', since: 1998 }, level: 'high' },
      { rate: null, owner: null, level: null },
    ]);
  });
});
