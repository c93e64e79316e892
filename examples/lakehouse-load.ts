// Loads a feed of changes to customers into two Delta tables: each customer as they are now, and
// every city that they have lived in (a slowly changing dimension of type 2). The feed may repeat
// itself or be out of date, and a load that failed halfway can be run again.
//
//   npx tsx examples/lakehouse-load.ts
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Spark, SparkMaster, t } from 'typespark';
import type { Infer, Query, Table, WindowSpec } from 'typespark';

const Customer = t.object({ id: t.long, email: t.string, city: t.string, changedAt: t.timestamp });
export type Customer = Infer<typeof Customer>;

/** A customer's time in one city. `validTo` is null for as long as they live there. */
const Stay = t.object({
  customerId: t.long,
  city: t.string,
  validFrom: t.timestamp,
  validTo: t.timestamp.nullable(),
});
export type Stay = Infer<typeof Stay>;

export interface Lake {
  readonly customers: Table<Customer>;
  readonly stays: Table<Stay>;
}

export const sampleBatches: Customer[][] = [
  [
    { id: 1, email: 'ada@example.com', city: 'Leeds', changedAt: new Date('2025-01-05') },
    { id: 1, email: 'ada@example.com', city: 'Leeds', changedAt: new Date('2025-01-05') },
    { id: 2, email: 'bo@example.com', city: 'Oslo', changedAt: new Date('2025-01-07') },
    { id: 3, email: 'cy@example.com', city: 'Lyon', changedAt: new Date('2025-01-20') },
  ],
  [
    // Two moves, a new email in the same city, a change that is out of date, and a new customer.
    { id: 1, email: 'ada@example.com', city: 'Leeds', changedAt: new Date('2025-02-20') },
    { id: 1, email: 'ada@example.com', city: 'Porto', changedAt: new Date('2025-02-03') },
    { id: 2, email: 'bo@example.org', city: 'Oslo', changedAt: new Date('2025-02-11') },
    { id: 3, email: 'cy@example.com', city: 'Nice', changedAt: new Date('2025-01-02') },
    { id: 4, email: 'di@example.com', city: 'Graz', changedAt: new Date('2025-02-14') },
  ],
];

/** Makes both tables, empty. It fails if they exist. */
export async function createLake(spark: Spark, folder: string): Promise<Lake> {
  const [customers, stays] = [`${folder}/customers`, `${folder}/stays`];
  await spark.push([], { schema: Customer }).writeDelta(customers);
  await spark.push([], { schema: Stay }).writeDelta(stays);
  return { customers: spark.table({ delta: customers }), stays: spark.table({ delta: stays }) };
}

export async function load(spark: Spark, lake: Lake, batch: Iterable<Customer>): Promise<void> {
  // Both steps below read these rows, and the checkpoint computes them once.
  const changes = await spark
    .push(batch, { schema: Customer })
    .distinctBy(change => [change.id, change.changedAt])
    .join(
      lake.customers,
      change => change.id,
      stored => stored.id,
      (change, stored) => ({ change, isNews: !stored || change.changedAt > stored.changedAt }),
      'left',
    )
    .where(row => row.isNews)
    .select(row => row.change)
    .checkpoint();

  // The upsert goes last, since it is what marks a change as loaded.
  await recordMoves(lake.stays, changes);
  const latest = changes.groupBy(c => c.id).select(g => g.maxBy(c => c.changedAt));
  await lake.customers.upsert(latest, customer => customer.id);
}

type Arrival = Omit<Stay, 'validTo'>;

const byCustomerInTime = (spec: WindowSpec<Arrival>): WindowSpec<Arrival> =>
  spec.partitionBy(a => a.customerId).orderBy(a => a.validFrom);

/** One merge ends the old stays and starts the new, so no reader sees a customer with none or two. */
async function recordMoves(stays: Table<Stay>, changes: Query<Customer>): Promise<void> {
  const known = stays
    .semiJoin(
      changes,
      stay => stay.customerId,
      change => change.id,
    )
    .select(({ customerId, city, validFrom }) => ({ customerId, city, validFrom }));

  const history = changes
    .select(c => ({ customerId: c.id, city: c.city, validFrom: c.changedAt }))
    .union(known)
    .withWindow(byCustomerInTime, (arrival, w) => ({ arrival, before: w.lag(a => a.city) }))
    // This also drops a move that is known already, when a load is run again.
    .where(row => row.arrival.city !== row.before)
    .select(row => row.arrival)
    .withWindow(byCustomerInTime, (arrival, w) => ({
      ...arrival,
      validTo: w.lead(a => a.validFrom),
    }));

  await stays
    .merge(
      history,
      stored => [stored.customerId, stored.validFrom],
      stay => [stay.customerId, stay.validFrom],
    )
    .update(
      (_, stay) => ({ validTo: stay.validTo }),
      (stored, stay) => stored.validTo === null && stay.validTo !== null,
    )
    .insert(stay => stay)
    .do();
}

if (process.argv[1] === import.meta.filename) {
  const target = process.env.LIVY_URL ?? SparkMaster.local();
  await using spark = await Spark.connect(target, 'Lakehouse', { delta: true });
  const folder = await mkdtemp(join(tmpdir(), 'lake-'));
  try {
    // A `file:` path must be on the cluster's machines, so with LIVY_URL the server has to be this one.
    const lake = await createLake(spark, `file:${folder}`);
    for (const batch of sampleBatches) await load(spark, lake, batch);
    await lake.customers.orderBy(customer => customer.id).show();
    await lake.stays
      .orderBy(stay => stay.customerId)
      .thenBy(stay => stay.validFrom)
      .show();
  } finally {
    await rm(folder, { recursive: true });
  }
}
