import { rmSync } from 'node:fs';
import { expect } from 'chai';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { fixtures, type Fixtures } from './fixtures.js';

describe('sample', () => {
  let { spark } = {} as Fixtures;
  before(async () => ({ spark } = await fixtures()));

  it('gives the same rows to each action, and others for another seed', async () => {
    const numbers = spark.range(2000);
    const [unseeded, seeded] = [numbers.sample(0.1), numbers.sample(0.1, { seed: 7 })];
    const drawn = await unseeded.toArray();
    expect(drawn.length).to.be.within(110, 290);
    expect(await unseeded.where(n => n % 2).toArray()).to.have.members(drawn.filter(n => n % 2));

    const seven = await seeded.toArray();
    expect(await numbers.sample(0.1, { seed: 7 }).toArray()).to.have.members(seven);
    expect(seven).not.to.have.members(drawn);
    // Spark adds the number of a partition to a seed, so that seeds 7 and 8 could draw alike.
    const eight = await numbers.sample(0.1, { seed: 8 }).toArray();
    expect(seven.filter(n => eight.includes(n - 1000)).length).to.be.below(40);
  });

  it('gives the same rows to each step that reads it, though they filter it differently', async () => {
    const numbers = spark
      .range(2000)
      .groupBy(n => n % 1000)
      .select(g => g.key);
    const drawn = numbers.sample(0.5);
    const rest = numbers.antiJoin(
      drawn,
      n => n,
      n => n,
    );
    const all = drawn
      .where(n => n < 500)
      .union(drawn.where(n => n >= 500))
      .union(rest);
    const counts = all.aggregate(g => [g.count(), g.countDistinct(n => n)]);
    expect(await counts.single()).to.deep.equal([1000, 1000]);
  });

  it('keeps an order, and draws from what a take leaves', async () => {
    const drawn = await spark
      .range(1000)
      .orderByDescending(n => n)
      .take(100)
      .sample(0.5, { seed: -1 })
      .toArray();
    expect(drawn.length).to.be.within(25, 75);
    expect(drawn).to.deep.equal(drawn.filter(n => n >= 900).sort((a, b) => b - a));
  });

  it('refuses bad arguments', async () => {
    for (const args of [
      [-0.1],
      [10],
      [NaN],
      ['0.5'],
      [],
      [0.5, 7],
      [0.5, { seed: 0.5 }],
      [0.5, { sead: 1 }],
    ]) {
      await rejection(() => spark.range(1).sample(...(args as [number])), 'INVALID_ARGUMENT');
    }
  });
});

describe('checkpoint', () => {
  let { spark, orders } = {} as Fixtures;
  before(async () => ({ spark, orders } = await fixtures()));

  it('computes the rows at once, keeps their order and forgets the steps', async () => {
    const folder = `${scratchFolder()}/numbers`;
    await spark
      .range(5)
      .select(n => ({ n }))
      .writeParquet(folder);
    const settled = await spark.read
      .parquet<{ n: number }>(folder)
      .orderByDescending(r => r.n)
      .select(r => ({ square: r.n * r.n, drawn: Math.random() }))
      .checkpoint();
    rmSync(folder, { recursive: true });

    const rows = await settled.toArray();
    expect(rows.map(r => r.square)).to.deep.equal([16, 9, 4, 1, 0]);
    expect(await settled.skip(3).toArray()).to.deep.equal(rows.slice(3));
    expect(await settled.toSql()).not.to.match(/numbers|_node|` \* `/);
    expect(await settled.explain()).not.to.match(/parquet/i);
  });

  it('fails at once where a step does', async () => {
    await rejection(orders.select(o => BigInt(o.amount)).checkpoint(), 'FUNCTION_FAILED');
  });

  it('is refused in a batch job, even behind a cache or some SQL', async () => {
    const settled = await orders.checkpoint();
    for (const query of [settled, settled.cache(), spark.sql`select * from ${settled}`]) {
      const write = query.writeParquet(`${scratchFolder()}/orders`).defer();
      const { message } = await rejection(spark.submit([write]), 'INVALID_QUERY');
      expect(message).to.include('a batch job cannot read it');
    }
  });
});
