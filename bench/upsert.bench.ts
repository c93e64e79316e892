import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { Spark, type Query } from 'typespark';
import type { Bench } from './support/bench.js';
import { checksum } from './support/checksum.js';
import { compare, type Side } from './support/compare.js';
import { report } from './support/target.js';

const ROWS = 1_000_000;
const FILES = 8;

interface Customer {
  id: number;
  email: string;
  cents: number;
  seen: Date;
}

/** Half of the changes replace rows, spread over every file, and half are new. */
export const compareUpserts: Bench = async ({ spark, scale, folder }) => {
  const rows = Math.ceil(ROWS * scale);
  const original = join(folder, 'original');
  const customers = (ids: Query<{ id: number }>, edition: number) => spark.sql<Customer>`
    select id, concat('customer-', id, '-', ${edition}, '@example.com') as email,
      pmod(xxhash64(id, ${edition}), 100000) as cents,
      timestamp_seconds(1700000000 + id + ${edition}) as seen
    from ${ids}`;
  await customers(spark.sql`select id from range(0, ${rows}, 1, ${FILES})`, 1).writeDelta(
    `file:${original}`,
  );
  const changed = `file:${join(folder, 'changes')}`;
  await customers(spark.sql`select id from range(0, ${2 * rows}, 20)`, 2).writeParquet(changed);
  const changes = spark.read.parquet<Customer>(changed);
  await changes.createView('changes');

  let copies = 0;
  /** Each round starts from a new copy of the table, whose log Spark has read already. */
  const onCopy = (upsert: (path: string) => PromiseLike<void>): Side<unknown> => {
    let path = '';
    return {
      async run(took) {
        const copy = join(folder, `copy-${++copies}`);
        await cp(original, copy, { recursive: true });
        path = `file:${copy}`;
        await checksum(spark, spark.read.delta(path)).single();
        const started = performance.now();
        await upsert(path);
        took((performance.now() - started) / 1000);
      },
      answer: () => checksum(spark, spark.read.delta(path)).single(),
    };
  };

  const seconds = await compare(
    `An upsert of ${await changes.count()} rows into a Delta table of ${rows}`,
    {
      typespark: onCopy(path => spark.table<Customer>({ delta: path }).upsert(changes, c => c.id)),
      sql: onCopy(path =>
        spark.execute(`
          merge into delta.\`${path}\` as target using changes as source on target.id = source.id
          when matched then update set *
          when not matched then insert *`),
      ),
    },
    { warmUps: 2, rounds: 5 },
  );
  report('time against SQL', seconds.typespark / seconds.sql, { atMost: 1.2 });
};

/** It has a session of its own, so that the other benchmarks neither need Delta nor pay for it. */
export const bench: Bench = async context => {
  const target = process.env.LIVY_URL ?? 'local[*]';
  await using spark = await Spark.connect(target, `${context.appName}-delta`, { delta: true });
  await compareUpserts({ ...context, spark });
};
