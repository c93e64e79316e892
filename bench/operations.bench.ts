import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Query } from 'typespark';
import type { Bench, BenchContext } from './support/bench.js';
import { checksum } from './support/checksum.js';
import { compare } from './support/compare.js';
import { report } from './support/target.js';

const ROWS = 1_000_000;
const ROUNDS = { warmUps: 6, rounds: 9 };
const TARGET = { atMost: 1.2 };
const MONTHS = Array.from({ length: 12 }, (_, index) => index + 1);

interface Sale {
  id: number;
  region: string;
  store: number;
  product: number;
  month: number;
  at: Date;
  cents: number;
}

interface Price {
  product: number;
  at: Date;
  price: number;
}

async function onDisk<T>(context: BenchContext, name: string, rows: Query<T>): Promise<Query<T>> {
  const path = `file:${join(context.folder, name)}`;
  await rows.writeParquet(path);
  return context.spark.read.parquet<T>(path);
}

/** Groups come in any order. */
function sameRows(first: object[], other: object[]): boolean {
  const sorted = (rows: object[]): string[] => rows.map(row => JSON.stringify(row)).sort();
  return isDeepStrictEqual(sorted(first), sorted(other));
}

/** SQL has two usual ways to pivot, and the target is against the faster. */
async function pivot({ spark }: BenchContext, sales: Query<Sale>): Promise<void> {
  const ours = sales
    .groupBy(s => s.store)
    .select(g => ({
      store: g.key,
      ...Object.fromEntries(
        MONTHS.map(month => [`m${month}`, g.where(s => s.month === month).sum(s => s.cents)]),
      ),
    }));
  await sales.createView('sales');
  // A month with no sales is 0 on our side, as the sum of nothing is in JavaScript.
  const columns = (sum: (month: number) => string): string =>
    MONTHS.map(month => `coalesce(${sum(month)}, 0) as m${month}`).join(', ');
  const byClause = spark.sql(`
    select store, ${columns(month => `m${month}`)}
    from (select store, month, cents from sales)
    pivot (sum(cents) for month in (${MONTHS.map(month => `${month} as m${month}`).join(', ')}))`);
  const byFilters = spark.sql(`
    select store, ${columns(month => `sum(cents) filter (where month = ${month})`)}
    from sales group by store`);

  const seconds = await compare<'typespark' | 'PIVOT' | 'FILTER', object[]>(
    'A pivot: twelve months for each store',
    {
      typespark: () => ours.toArray(),
      PIVOT: () => byClause.toArray(),
      FILTER: () => byFilters.toArray(),
    },
    { ...ROUNDS, same: sameRows },
  );
  report('time against SQL', seconds.typespark / Math.min(seconds.PIVOT, seconds.FILTER), TARGET);
}

async function rollup({ spark }: BenchContext, sales: Query<Sale>): Promise<void> {
  const ours = sales
    .rollup(s => ({ region: s.region, store: s.store }))
    .select(g => ({
      ...g.key,
      subtotal: g.isTotal.store,
      sales: g.count(),
      cents: g.sum(s => s.cents),
    }));
  const sql = spark.sql`
    select region, store, grouping(store) = 1 as subtotal, count(*) as sales, sum(cents) as cents
    from ${sales} group by rollup (region, store)`;

  const seconds = await compare<'typespark' | 'sql', object[]>(
    'A rollup: stores, regions and the total',
    { typespark: () => ours.toArray(), sql: () => sql.toArray() },
    { ...ROUNDS, same: sameRows },
  );
  report('time against SQL', seconds.typespark / seconds.sql, TARGET);
}

/** The SQL sorts both sides into one timeline. A join on `<=` would pair a sale with every earlier price. */
async function asOfJoin(
  { spark }: BenchContext,
  sales: Query<Sale>,
  prices: Query<Price>,
): Promise<void> {
  const ours = sales.asOfJoin(
    prices,
    { key: s => s.product, otherKey: p => p.product, time: s => s.at, otherTime: p => p.at },
    (sale, latest) => ({ id: sale.id, price: latest?.price }),
  );
  const sql = spark.sql`
    select id, price from (
      select id, is_sale, last(price) ignore nulls over (
        partition by product order by at, is_sale rows between unbounded preceding and current row
      ) as price
      from (
        select id, product, at, true as is_sale, null as price from ${sales}
        union all
        select null, product, at, false, price from ${prices}))
    where is_sale`;

  const [oursSummed, sqlSummed] = [checksum(spark, ours), checksum(spark, sql)];
  const seconds = await compare(
    'An as-of join: the price in force at each sale',
    { typespark: () => oursSummed.toArray(), sql: () => sqlSummed.toArray() },
    ROUNDS,
  );
  report('time against SQL', seconds.typespark / seconds.sql, TARGET);
}

/** Every query is built once, so that no side's time includes asking Spark for a schema. */
export const bench: Bench = async context => {
  const { spark, scale } = context;
  const rows = Math.ceil(ROWS * scale);
  const sales = await onDisk(
    context,
    'sales',
    spark.sql<Sale>`
      select id, concat('region-', id % 20) as region, cast(id % 1000 as int) as store,
        cast(pmod(xxhash64(id, 1), 1000) as int) as product,
        cast(pmod(xxhash64(id, 2), 12) + 1 as int) as month,
        timestamp_seconds(1700000000 + pmod(xxhash64(id, 3), ${rows})) as at,
        pmod(xxhash64(id, 4), 10000) as cents
      from range(${rows})`,
  );
  // No two prices have the same time, so each sale has one right partner.
  const prices = await onDisk(
    context,
    'prices',
    spark.sql<Price>`
      select cast(pmod(xxhash64(id, 5), 1000) as int) as product,
        timestamp_seconds(1700000000 + id) as at, pmod(xxhash64(id, 6), 10000) as price
      from range(${rows})`,
  );
  await pivot(context, sales);
  await rollup(context, sales);
  await asOfJoin(context, sales, prices);
};
