import type { Query } from 'typespark';
import type { Bench } from './support/bench.js';
import { compare } from './support/compare.js';
import { attachPylivy } from './support/pylivy.js';
import { median } from './support/statistics.js';
import { report } from './support/target.js';

export const bench: Bench = async context => {
  const numbers = context.spark.sql<{ id: number }>`select id from range(100)`;
  const query = numbers.where(r => r.id > 94);
  const sql = await query.toSql();
  using pylivy = await attachPylivy(context);

  // One statement that prints the rows is the least that pylivy can do to get them.
  const statement = `print([row.id for row in spark.sql(${JSON.stringify(sql)}).collect()])`;
  const seconds = await compare(
    'A small query on a warm session',
    {
      typespark: async () => (await query.toArray()).map(row => row.id),
      pylivy: pylivy.side<number[]>(
        `output = session.run(${JSON.stringify(statement)})`,
        '__import__("json").loads(output.text)',
      ),
    },
    // Spark itself keeps getting faster at a query for its first few dozen runs.
    { warmUps: 40, rounds: 31 },
  );
  report('time against pylivy', seconds.typespark / seconds.pylivy, { atMost: 1, aim: 0.7 });

  const share = (100 * (await translationSeconds(numbers))) / seconds.typespark;
  report('building and translating five steps, as a percentage of that', share, { atMost: 2 });
};

async function translationSeconds(numbers: Query<{ id: number }>): Promise<number> {
  const times: number[] = [];
  for (let floor = 0; floor < 2000; floor++) {
    const started = performance.now();
    await numbers
      .where(r => r.id > floor)
      .select(r => ({ bucket: r.id % 10, half: r.id / 2 }))
      .groupBy(r => r.bucket)
      .select(g => ({ bucket: g.key, total: g.sum(r => r.half) }))
      .orderByDescending(r => r.total)
      .toSql();
    times.push((performance.now() - started) / 1000);
  }
  return median(times);
}
