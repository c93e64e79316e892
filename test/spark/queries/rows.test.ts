import { expect } from 'chai';
import type { OrderedQuery, Query } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { fixtures, orderRows, type Fixtures, type Order } from './fixtures.js';

describe('filtering, ordering and slicing', () => {
  let orders: Fixtures['orders'];
  let spark: Fixtures['spark'];
  before(async () => ({ orders, spark } = await fixtures()));

  const ids = (query: Query<{ id: number }>) => query.select(o => o.id).toArray();

  it('returns whole rows as they went in', async () => {
    expect(await orders.orderBy(o => o.id).toArray()).to.deep.equal(orderRows);
  });

  it('filters after take, not before', async () => {
    expect(
      await ids(
        orders
          .orderBy(o => o.id)
          .take(2)
          .where(o => o.id > 1),
      ),
    ).to.deep.equal([2]);
  });

  it('sorts nulls first, and last when descending', async () => {
    expect(await ids(orders.orderBy(o => o.customerId).thenByDescending(o => o.id))).to.deep.equal([
      4, 2, 1, 6, 3, 5,
    ]);
    expect(await ids(orders.orderByDescending(o => o.customerId).thenBy(o => o.id))).to.deep.equal([
      5, 3, 6, 1, 2, 4,
    ]);
  });

  it('lets an earlier order break ties, after any thenBy', async () => {
    const sorted = orders
      .orderByDescending(o => o.id)
      .orderBy(o => o.category)
      .thenBy(o => o.amount);
    expect(await ids(sorted)).to.deep.equal([1, 6, 3, 2, 5, 4]);
  });

  it('keeps the order through a select that gives its key another meaning', async () => {
    const rows = await orders
      .orderBy(o => o.id)
      .select(o => ({ id: 10 - o.id }))
      .toArray();
    expect(rows.map(row => row.id)).to.deep.equal([9, 8, 7, 6, 5, 4]);
  });

  it('takes a constant key as a constant, not as the number of a column', async () => {
    expect(
      await ids(
        orders
          .orderBy(() => 1)
          .thenByDescending(o => o.id)
          .take(2),
      ),
    ).to.deep.equal([6, 5]);
    expect(
      await orders
        .groupBy(() => 2)
        .select(g => g.count())
        .toArray(),
    ).to.deep.equal([6]);
  });

  it('combines skip and take in any order', async () => {
    const sorted = orders.orderBy(o => o.id);
    expect(await ids(sorted.skip(4))).to.deep.equal([5, 6]);
    expect(await ids(sorted.take(5).skip(1).skip(1).take(9))).to.deep.equal([3, 4, 5]);
    expect(await ids(sorted.skip(1).take(2_000_000_000).take(Infinity).skip(3))).to.deep.equal([
      5, 6,
    ]);
    expect(await ids(sorted.take(2).skip(5))).to.deep.equal([]);
  });

  it('refuses skip and thenBy without an order, and counts that are not counts', async () => {
    const unordered = orders.orderBy(o => o.id).union(orders) as OrderedQuery<Order>;
    await rejection(() => unordered.skip(1), 'UNORDERED_QUERY');
    await rejection(() => unordered.thenBy(o => o.id), 'UNORDERED_QUERY');
    for (const count of [-1, 1.5, NaN, '1; drop table x']) {
      await rejection(() => orders.take(count as number), 'INVALID_ARGUMENT');
    }
  });

  it('keeps each different row once, and the first of each where there is an order', async () => {
    expect(
      await orders
        .select(o => ({ who: o.customerId }))
        .distinct()
        .count(),
    ).to.equal(4);
    const latest = orders.orderByDescending(o => o.id);
    expect(
      await latest
        .select(o => o.category)
        .distinct()
        .toArray(),
    ).to.deep.equal(['books', 'games', 'tools']);
    expect(await ids(latest.distinctBy(o => o.customerId))).to.deep.equal([6, 5, 4, 2]);
    expect(await orders.distinctBy(o => [o.category, o.amount]).count()).to.equal(5);
  });

  it('names the column when a Map would have to be compared', async () => {
    const { spark } = await fixtures();
    type Tally = { id: number; byName: Map<string, number>[] };
    const rows = spark.sql<Tally>`select id, array(map('a', id % 2)) by_name from range(4)`;
    const byName = (row: Tally) => row.byName;
    const queries: Query<unknown>[] = [
      rows.distinct(),
      rows.distinctBy(byName),
      rows.orderBy(byName),
      rows.semiJoin(rows, byName, byName),
      rows.except(rows),
      rows.withWindow(
        s => s.partitionBy(byName),
        (_, w) => w.count(),
      ),
    ];
    for (const query of queries) {
      const { message } = await rejection(query.toArray(), 'UNSUPPORTED_TYPE');
      expect(message).to.include('`byName` holds a Map');
    }
    expect(await rows.distinctBy(r => JSON.stringify([...r.byName[0]].sort())).count()).to.equal(2);
  });

  it('flattens arrays in order, alone or beside their row', async () => {
    const sorted = orders.orderBy(o => o.id);
    expect(await sorted.selectMany(o => o.tags).toArray()).to.deep.equal(
      orderRows.flatMap(o => o.tags),
    );
    const pairs = sorted.selectMany(
      o => o.tags.map(tag => ({ tag })),
      (o, item) => `${o.id}${item.tag}`,
    );
    expect(await pairs.toArray()).to.deep.equal(['1new', '1sale', '2sale', '5b', '5a', '5c']);
    await rejection(orders.selectMany(o => o.id as never).count(), 'TYPE_MISMATCH');
  });

  it("keeps each row's items together when rows tie", async () => {
    const tied = spark
      .push([
        [1, 2],
        [3, 4],
      ])
      .orderBy(pair => pair.length);
    expect((await tied.selectMany(pair => pair).toArray()).join('')).to.be.oneOf(['1234', '3412']);
  });

  it('pages without sorting every row', async () => {
    const page = orders
      .orderBy(o => o.id)
      .skip(2)
      .take(2);
    expect(await ids(page)).to.deep.equal([3, 4]);
    expect(await page.explain()).to.include('TakeOrderedAndProject');
  });

  it('gives empty objects, and null for a row that is null', async () => {
    expect(
      await orders
        .take(2)
        .select(() => ({}))
        .toArray(),
    ).to.deep.equal([{}, {}]);
    const addresses = orders.orderBy(o => o.id).select(o => o.shipTo);
    expect(await addresses.toArray()).to.deep.equal(orderRows.map(o => o.shipTo));
    expect(
      await addresses
        .where(a => a !== null)
        .select(a => a.city)
        .toArray(),
    ).to.deep.equal(['Oslo', 'Lima']);
  });

  it('tells apart properties that Spark would not, or that look like its own names', async () => {
    const rows = await spark
      .push([{ a: 1, A: 2, _v1: [3, 4] }])
      .select(r => ({ ...r, aB: r.A, a_b: r._v1.map(x => x + r._v1.length) }))
      .where(r => r.aB === 2)
      .toArray();
    expect(rows).to.deep.equal([{ a: 1, A: 2, _v1: [3, 4], aB: 2, a_b: [5, 6] }]);
  });
});

describe('names', () => {
  const sql = "select 1 as customer_id, 2 as `Order Total`, named_struct('ZipCode', 'x') as ShipTo";

  it('finds columns however they are spelled, and returns camelCase', async () => {
    const { spark } = await fixtures();
    const rows = spark.sql<{ customerId: number; orderTotal: number; shipTo: { zipCode: string } }>(
      sql,
    );
    const found = rows.where(
      r => r.customerId === 1 && r.orderTotal === 2 && r.shipTo.zipCode === 'x',
    );
    expect(await found.toArray()).to.deep.equal([
      { customerId: 1, orderTotal: 2, shipTo: { zipCode: 'x' } },
    ]);
  });

  it('keeps the name and type of a column that passes through, and writes new ones in snake_case', async () => {
    const { spark } = await fixtures();
    const query = spark
      .sql<{ customerId: number; orderTotal: number }>(sql)
      .select(r => ({ orderTotal: r.orderTotal, buyerId: r.customerId }))
      .where(r => r.buyerId > 0)
      .select(r => ({ ...r, halfTotal: r.orderTotal / 2 }));
    const types = spark.sql`select typeof(\`Order Total\`) a, typeof(buyer_id) b, typeof(half_total) c from ${query}`;
    expect(await types.single()).to.deep.equal({ a: 'int', b: 'int', c: 'double' });
  });

  it('still finds them after a spread or a choice between rows', async () => {
    const { spark } = await fixtures();
    const rows = spark.sql<{ customerID: number }>(sql);
    const found = rows.join(
      rows,
      a => a.customerID,
      () => 2,
      (a, b) => [(b ?? a).customerID, { ...a, more: 0 }.customerID],
      'left',
    );
    expect(await found.single()).to.deep.equal([1, 1]);
  });

  it('prefers an exact match, and refuses to guess between two loose ones', async () => {
    const { spark } = await fixtures();
    const rows = spark.sql<Record<string, number>>`select 1 as order_id, 2 as orderId`;
    expect(await rows.select(r => [r.order_id, r.orderId]).single()).to.deep.equal([1, 2]);
    await rejection(rows.select(r => r.OrderID).toArray(), 'AMBIGUOUS_COLUMN');
  });
});
