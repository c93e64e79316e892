import { expect } from 'chai';
import { Spark, type Query } from 'typespark';
import { freshName } from '../support/own-livy.js';
import { target } from '../support/shared-spark.js';

interface Row {
  id: number;
  n: number;
}

const ROWS: Row[] = [1, 2, 3].map(id => ({ id, n: 0 }));

describe("the longest queries, on Java's default stack and a driver of 2 GiB", function () {
  this.timeout(1_200_000);
  let spark: Spark;
  let rows: Query<Row>;
  before(async () => {
    const config = { 'spark.driver.defaultJavaOptions': '-Xss1m', 'spark.driver.memory': '2g' };
    spark = await Spark.connect(target, freshName(), { config });
    rows = spark.push(ROWS).repartition(1).cache();
  });
  after(() => spark?.close());

  const loop = (rounds: number, round: (last: Query<Row>, index: number) => Query<Row>) =>
    Array.from({ length: rounds }).reduce<Query<Row>>((last, _, i) => round(last, i), rows);
  const counts = (query: Query<Row>) => query.toArray().then(all => all.map(r => r.n));
  const next = (r: Row) => ({ id: r.id, n: r.n + 1 });
  const regroup = (query: Query<Row>) =>
    query.groupBy(r => r.id).select(g => ({ id: g.key, n: g.sum(r => r.n) + 1 }));

  it('have 5,000 steps that compute and filter', async () => {
    const query = loop(2500, (last, i) => last.select(next).where(r => r.n > i));
    expect(await counts(query)).to.deep.equal([2500, 2500, 2500]);
  });

  it('have 5,000 steps that make a union', async () => {
    const query = loop(2500, (last, n) => last.union(rows.select(r => ({ id: r.id, n }))));
    const all = await counts(query);
    expect([all.length, new Set(all).size]).to.deep.equal([7503, 2500]);
  });

  it('group 600 times', async () => {
    expect(await counts(loop(600, regroup))).to.deep.equal([600, 600, 600]);
  });

  it('have 300 cached rounds, with a shuffle in each and with none', async () => {
    for (const round of [regroup, (query: Query<Row>) => query.select(next)]) {
      expect(await counts(loop(300, last => round(last).cache()))).to.deep.equal([300, 300, 300]);
    }
  });
});
