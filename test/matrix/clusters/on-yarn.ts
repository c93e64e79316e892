// A user's program on YARN: a query, a function, a broadcast, a `forEach` and a batch job.
import _ from 'lodash';
import { Spark, SparkMaster } from 'typespark';

const spark = await Spark.connect(SparkMaster.yarn(), 'On YARN');
const words = await spark.broadcast(['even one', 'odd one']);
const rows = spark.sql<{ id: number }>`select id from range(0, 100, 1, 2)`;
const named = rows
  .where(row => row.id < 2)
  .select(row => ({ word: _.camelCase(words.value[row.id]) }));

let total = 0;
await rows
  .forEach(row => {
    total += row.id;
  })
  .do();
const job = await spark.submit([named.writeParquet('hdfs:///words').defer()]);
await job.wait();

const { value: master } = await spark.sql<{ value: string }>`set spark.master`.single();
const written = await spark.read.parquet('hdfs:///words').toArray();
console.log(
  JSON.stringify({
    master,
    total,
    named: await named.toArray(),
    written: _.sortBy(written, 'word'),
  }),
);
await spark.close();
