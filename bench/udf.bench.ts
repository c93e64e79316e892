import { join } from 'node:path';
import { t, udf, type Query } from 'typespark';
import { pythonString } from '../codegen/sql/escape.js';
import type { Bench, BenchContext } from './support/bench.js';
import { compare } from './support/compare.js';
import { attachPylivy } from './support/pylivy.js';
import { report } from './support/target.js';

interface Item {
  x: number;
  s: string;
}

// `udf` keeps this in Node. Without it the body would become SQL.
const cheap = udf((x: number, s: string) => x * 1.2 + s.length, t.double);

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = (previous[j] ?? 0) + (a[i] === b[j] ? 0 : 1);
      current.push(Math.min(replace, (previous[j + 1] ?? 0) + 1, (current[j] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[b.length] ?? 0;
}

const TARGET = 'customer-1234567-of-the-shop';

const PEERS = `
import pandas
import pyarrow
from pyspark.sql.functions import pandas_udf, udf

def edit_distance(a, b):
    previous = list(range(len(b) + 1))
    for i in range(len(a)):
        current = [i + 1]
        for j in range(len(b)):
            replace = previous[j] + (0 if a[i] == b[j] else 1)
            current.append(min(replace, previous[j + 1] + 1, current[j] + 1))
        previous = current
    return previous[len(b)]

def vectorised(x: pandas.Series, s: pandas.Series) -> pandas.Series:
    return x * 1.2 + s.str.len()

def first_column(batches):
    for batch in batches:
        yield pyarrow.RecordBatch.from_arrays([batch.column(0)], ["y"])

spark.udf.register("cheap_python", udf(lambda x, s: x * 1.2 + len(s), "double"))
spark.udf.register("cheap_pandas", pandas_udf(vectorised, "double"))
spark.udf.register("heavy_python", udf(edit_distance, "long"))
`;

/** The trip that any Arrow function makes, with nothing done at the far end. */
const floorView = (path: string): string =>
  `spark.read.parquet(${pythonString(path)}).mapInArrow(first_column, "y double")` +
  '.createOrReplaceTempView("arrow_floor")';

/** Sums of doubles differ in their last digits with the order of the rows. */
const same = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(a);

const pathOf = ({ folder }: BenchContext, rows: number): string =>
  `file:${join(folder, `items-${rows}`)}`;

async function itemsOnDisk(context: BenchContext, rows: number): Promise<Query<Item>> {
  const { spark, scale } = context;
  const path = pathOf(context, rows);
  const count = Math.ceil(rows * scale);
  await spark.sql<Item>`
    select cast(id % 1000 as double) as x, concat('customer-', id * 7919, '-shop') as s
    from range(${count})`.writeParquet(path);
  return spark.read.parquet<Item>(path);
}

export const bench: Bench = async context => {
  const { spark } = context;
  using pylivy = await attachPylivy(context);
  // The peers are registered through pylivy, and then run by the same client as our side.
  await pylivy.run(`session.run(${pythonString(PEERS)})`);
  const total = (query: Query<{ y: number }>) => () => query.sum(row => row.y);

  const items = await itemsOnDisk(context, 2_000_000);
  await pylivy.run(`session.run(${pythonString(floorView(pathOf(context, 2_000_000)))})`);
  // What the floor leaves out of the answer, by doing no work.
  const [xs, lengths] = [await items.sum(item => item.x), await items.sum(item => item.s.length)];
  const floor = total(spark.sql`select y from arrow_floor`);
  const light = await compare(
    'A cheap function',
    {
      typespark: () => items.sum(item => cheap(item.x, item.s)),
      'Python UDF': total(spark.sql`select cheap_python(x, s) as y from ${items}`),
      'pandas UDF': total(spark.sql`select cheap_pandas(x, s) as y from ${items}`),
      'Arrow to Python and back': async () => (await floor()) + 0.2 * xs + lengths,
      'SQL alone': total(spark.sql`select x * 1.2D + length(s) as y from ${items}`),
    },
    { warmUps: 6, rounds: 9, same },
  );
  report('speed against pandas', light['pandas UDF'] / light.typespark, { atLeast: 1.2, aim: 2 });
  report('speed against Python', light['Python UDF'] / light.typespark, { atLeast: 4, aim: 8 });
  report('the same for the bare trip', light['Python UDF'] / light['Arrow to Python and back']);

  const few = await itemsOnDisk(context, 200_000);
  const heavy = await compare(
    'A CPU-heavy function: edit distance',
    {
      typespark: () => few.sum(item => editDistance(item.s, TARGET)),
      'Python UDF': total(spark.sql`select heavy_python(s, ${TARGET}) as y from ${few}`),
    },
    { rounds: 3 },
  );
  report('speed against Python', heavy['Python UDF'] / heavy.typespark, { atLeast: 10, aim: 25 });

  const many = await itemsOnDisk(context, 20_000_000);
  const growth = await compare(
    'Ten times the rows through a function',
    {
      once: () => items.average(item => cheap(item.x, item.s)),
      'ten times': () => many.average(item => cheap(item.x, item.s)),
    },
    { rounds: 3, same: (a, b) => Math.abs((a ?? 0) - (b ?? 0)) < 2 },
  );
  report('time', growth['ten times'] / growth.once, { atMost: 11 });

  const memoryAt = udf((item: Item) => (item.x === 0 ? process.memoryUsage.rss() : 0), t.double);
  const peak = async (rows: Query<Item>): Promise<number> =>
    (await rows.max(item => memoryAt(item))) ?? NaN;
  // The smaller goes first, because a worker that is used again keeps the size it has grown to.
  const [small, large] = [await peak(items), await peak(many)];
  report("a worker's peak memory", large / small, { atMost: 1.5 });
};
