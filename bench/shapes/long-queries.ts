import { join } from 'node:path';
import type { Query } from 'typespark';
import type { BenchContext } from '../support/bench.js';
import { tenfold } from './tenfold.js';

interface Row {
  id: number;
  n: number;
}

const ROWS: Row[] = [0, 1, 2, 3].map(id => ({ id, n: 1 }));

/** How the time of a query grows with the loop that made it. */
export async function longQueries({ spark, folder }: BenchContext): Promise<void> {
  const path = join(folder, 'few-rows');
  await spark.push(ROWS).coalesce(1).writeParquet(path);
  const rows = spark.read.parquet<Row>(path);

  // Spark keeps the code of its last 100 stages. With new numbers, both sizes must compile theirs.
  let unused = 0;
  await tenfold('Unions made in a loop', 15, 'unions', count => async () => {
    let all = rows;
    for (let made = 0; made < count; made++) {
      const id = unused++;
      all = all.union(rows.select(r => ({ id, n: r.n })));
    }
    return (await all.sum(r => r.n)) === ROWS.length * (count + 1);
  });

  await tenfold('Self-joins, each cached and counted', 3, 'rounds', count => async () => {
    let last = rows;
    for (let round = 0; round < count; round++) {
      const next = doubled(last).cache();
      await next.count();
      last.unpersist();
      last = next;
    }
    const largest = await last.max(r => r.n);
    last.unpersist();
    return largest === 2 ** count;
  });

  for (const isCached of [true, false]) {
    const title = `Self-joins, ${isCached ? 'each' : 'none'} cached, in one action`;
    await tenfold(title, 3, 'rounds', count => async () => {
      const made = [rows];
      for (let round = 0; round < count; round++) {
        const next = doubled(made[round] ?? rows);
        made.push(isCached ? next.cache() : next);
      }
      const largest = await made[count]?.max(r => r.n);
      for (const query of made) query.unpersist();
      return largest === 2 ** count;
    });
  }
}

function doubled(rows: Query<Row>): Query<Row> {
  return rows.join(
    rows,
    r => (r.id + 1) % 4,
    r => r.id,
    (row, next) => ({ id: row.id, n: row.n + next.n }),
  );
}
