import { expect } from 'chai';
import { t } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { fixtures, type Fixtures } from './fixtures.js';

describe('groups', () => {
  let orders: Fixtures['orders'];
  let spark: Fixtures['spark'];
  before(async () => ({ orders, spark } = await fixtures()));

  it('computes every aggregate, with null keys as one group', async () => {
    const rows = await orders
      .groupBy(o => o.customerId)
      .select(g => ({
        key: g.key,
        all: g.count(),
        noted: g.count(o => o.note),
        notes: g.countDistinct(o => o.note),
        total: g.sum(o => o.amount),
        mean: g.average(o => o.id),
        range: [g.min(o => o.category), g.max(o => o.category)],
        share: g.sum(o => o.id) / g.count(),
      }))
      .orderBy(r => r.key)
      .toArray();
    expect(rows).to.deep.equal([
      {
        key: null,
        all: 1,
        noted: 0,
        notes: 1,
        total: 0,
        mean: 4,
        range: ['tools', 'tools'],
        share: 4,
      },
      {
        key: 10,
        all: 2,
        noted: 1,
        notes: 2,
        total: 1212.5,
        mean: 1.5,
        range: ['books', 'games'],
        share: 1.5,
      },
      {
        key: 20,
        all: 2,
        noted: 0,
        notes: 2,
        total: 80,
        mean: 4.5,
        range: ['books', 'books'],
        share: 4.5,
      },
      {
        key: 99,
        all: 1,
        noted: 1,
        notes: 1,
        total: 3000.25,
        mean: 5,
        range: ['games', 'games'],
        share: 5,
      },
    ]);
  });

  it('groups by computed, composite and nested keys, and filters the groups', async () => {
    const rows = await orders
      .groupBy(o => ({ kind: [o.category, o.amount > 20], where: { city: o.shipTo?.city } }))
      .select(g => ({ ...g.key, orders: g.count() }))
      .where(r => r.kind[0] === 'books' && r.where.city !== 'Lima')
      .orderBy(r => r.kind)
      .toArray();
    expect(rows).to.deep.equal([
      { kind: ['books', false], where: { city: null }, orders: 1 },
      { kind: ['books', true], where: { city: null }, orders: 1 },
    ]);
  });

  it("lets a function of each row read the group's key, and nothing else from outside", async () => {
    const groups = spark.push([{ key: 'a' }, { key: 'A' }]).groupBy(r => r.key.toLowerCase());
    expect(await groups.select(g => g.count(r => r.key === g.key)).single()).to.equal(1);
    await rejection(
      groups.select(g => g.count(r => r.key === g.max(x => x.key))).single(),
      'INVALID_QUERY',
    );
    expect(
      await groups.select(g => ['a', 'b'].map(k => g.count(r => r.key === k))).single(),
    ).to.deep.equal([1, 0]);
    await rejection(
      groups.select(g => g.toArray(r => r.key).map(k => g.count(r => r.key === k))).single(),
      'INVALID_QUERY',
    );
    const larger = orders.withWindow(
      s => s,
      (o, w) => w.count(other => other.amount > o.amount),
    );
    await rejection(larger.toArray(), 'INVALID_QUERY');
  });

  it('sums no rows to 0, and gives null for the other aggregates', async () => {
    const summary = orders
      .where(o => o.id < 0)
      .aggregate(g => [
        g.count(),
        g.countDistinct(o => o.note),
        g.sum(o => o.id),
        g.sum(o => o.amount),
        g.average(o => o.id),
        g.min(o => o.id),
        g.max(o => o.id),
      ]);
    expect(await summary.single()).to.deep.equal([0, 0, 0, 0, null, null, null]);
  });

  it('lets NaN through min and max as Math does', async () => {
    const range = spark.push([1.5, NaN, 2]).aggregate(g => [g.min(x => x), g.max(x => x)]);
    expect(await range.single()).to.deep.equal([NaN, NaN]);
  });

  it('adds integers and decimals exactly, or fails', async () => {
    const schema = t.object({ i: t.int, big: t.bigint, price: t.decimal(10, 2) });
    const row = { i: 2 ** 31 - 1, big: 2n ** 61n, price: 0.1 };
    const totals = spark
      .push([row, row, row], { schema })
      .aggregate(g => [g.sum(r => r.i), g.sum(r => r.big), g.sum(r => r.price)]);
    expect(await totals.single()).to.deep.equal([3 * row.i, 3n * row.big, 0.3]);
    await rejection(
      spark.push([row, row, row, row], { schema }).sum(r => r.big),
      'UNSAFE_INTEGER',
    );
    await rejection(
      orders.sum(o => o.category as never),
      'TYPE_MISMATCH',
    );
  });
});

describe('windows', () => {
  it('gives running totals, ranks and neighbours within each partition', async () => {
    const { orders } = await fixtures();
    const rows = await orders
      .where(o => o.category !== 'tools')
      .orderBy(o => o.id)
      .withWindow(
        s =>
          s
            .partitionBy(o => o.category)
            .orderByDescending(o => o.amount)
            .thenBy(o => o.id),
        (o, w) => [
          o.id,
          w.sum(x => x.amount),
          w.rowNumber(),
          w.ntile(2),
          w.lag(x => x.id),
          w.lead(x => x.id, 2),
          w.count(x => x.note),
        ],
      )
      .toArray();
    expect(rows).to.deep.equal([
      [1, 92.5, 3, 2, 6, null, 1],
      [2, 4200.25, 2, 2, 5, null, 1],
      [3, 40, 1, 1, null, 1, 0],
      [5, 3000.25, 1, 1, null, null, 1],
      [6, 80, 2, 1, 3, null, 0],
    ]);
  });

  it('gives ties one rank and one running total', async () => {
    const { orders } = await fixtures();
    const rows = await orders
      .withWindow(
        s => s.orderBy(o => Math.abs(o.amount)),
        (o, w) => ({ id: o.id, places: [w.rank(), w.denseRank(), w.count()] }),
      )
      .where(r => r.id > 1 && r.id !== 4)
      .orderBy(r => r.id)
      .select(r => r.places)
      .toArray();
    expect(rows).to.deep.equal([
      [5, 4, 5],
      [3, 3, 4],
      [6, 5, 6],
      [3, 3, 4],
    ]);
  });

  it('looks only at a frame, which may be empty', async () => {
    const { orders } = await fixtures();
    const rows = await orders
      .orderBy(o => o.id)
      .take(4)
      .withWindow(
        s => s.orderBy(o => o.id).rowsBetween(-2, -1),
        (_, w) => [
          w.sum(x => x.id),
          w.average(x => x.id),
          w.min(x => x.amount),
          w.max(x => x.id),
          w.rank(),
        ],
      )
      .toArray();
    expect(rows).to.deep.equal([
      [0, null, null, null, 1],
      [1, 1, 12.5, 1, 2],
      [3, 1.5, 12.5, 2, 3],
      [5, 2.5, 40, 3, 4],
    ]);
  });

  it('refuses what needs an order in a window without one', async () => {
    const { orders } = await fixtures();
    await rejection(
      orders
        .withWindow(
          s => s,
          (_, w) => w.rank(),
        )
        .toArray(),
      'UNORDERED_QUERY',
    );
    await rejection(
      orders
        .withWindow(
          s => s.rowsBetween(-1, 0),
          (_, w) => w.count(),
        )
        .toArray(),
      'UNORDERED_QUERY',
    );
    await rejection(
      () =>
        orders.withWindow(
          s => s.rowsBetween(1, 0),
          o => o,
        ),
      'INVALID_ARGUMENT',
    );
    await rejection(
      orders
        .withWindow(
          s => s.orderBy(o => o.id),
          (o, w) => w.ntile(o.id),
        )
        .toArray(),
      'INVALID_ARGUMENT',
    );
  });
});
