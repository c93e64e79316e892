// Submits a batch job that uses date-fns on the executors, and exits while the job runs.
// batch-wait.ts picks it up. Both need a server that outlives them, such as `typespark serve`.
//
//   LIVY_URL=… npx tsx examples/batch-submit.ts /tmp/weeks
import { getISOWeek } from 'date-fns/getISOWeek';
import { Spark } from 'typespark';

const [output, name = 'sales-by-week'] = process.argv.slice(2);
const url = process.env.LIVY_URL;
if (!url || !output) throw new Error('Set LIVY_URL, and name a folder that the cluster can write.');

// One sale on each day of the first four weeks of 2024.
const sales = Array.from({ length: 28 }, (_, day) => ({
  soldAt: new Date(2024, 0, day + 1, 12),
  amount: day + 1,
}));

await using spark = await Spark.connect(url, 'Submit sales by week');
const weeks = spark
  .push(sales)
  .select(s => ({ week: getISOWeek(s.soldAt), amount: s.amount }))
  .groupBy(s => s.week)
  .select(g => ({ week: g.key, total: g.sum(s => s.amount) }));

const job = await spark.submit([weeks.writeParquet(output).overwrite().defer()], { name });
console.log(`Submitted job ${job.reference}.`);
