import type { Bench, BenchContext } from './support/bench.js';
import { compare } from './support/compare.js';
import { attachPylivy, type Pylivy } from './support/pylivy.js';
import { report } from './support/target.js';

/** pylivy polls at ever longer intervals, so its times jump, and a median needs many of them. */
const ROUNDS = { warmUps: 6, rounds: 15 };

/** Moving rows in and out against pylivy in the same session. */
export const bench: Bench = async context => {
  using pylivy = await attachPylivy(context);
  await fetching(context, pylivy);
  await pushing(context, pylivy);
};

/** Python that runs some SQL in the session and downloads its rows as `frame`. */
function download(sql: string): string {
  const statement = `result = spark.sql(${JSON.stringify(sql)})`;
  return `session.run(${JSON.stringify(statement)}); frame = session.download("result")`;
}

async function fetching({ spark, scale }: BenchContext, pylivy: Pylivy): Promise<void> {
  const count = Math.round(150_000 * scale);
  const sql = `select id, id % 1000 customer_id, concat('category ', id % 50) category,
    abs(hash(id)) % 100000 / 100D amount, timestamp_seconds(1700000000 + id) placed_at
    from range(${count})`;
  const orders = spark.sql<{ id: number }>(sql);
  // Only the download is timed, so that pylivy is charged for one statement.
  await pylivy.run(download(sql));

  let rows: { id: number }[] = [];
  const seconds = await compare<'typespark' | 'pylivy', unknown>(
    `Fetching ${count} rows of 5 columns as objects`,
    {
      typespark: {
        run: async () => (rows = await orders.toArray()),
        answer: () => [rows.length, rows.reduce((sum, row) => sum + row.id, 0)],
      },
      pylivy: pylivy.side(
        'frame = session.download("result")',
        '[len(frame), int(frame.id.sum())]',
      ),
    },
    ROUNDS,
  );
  report('speed against pylivy', seconds.pylivy / seconds.typespark, { atLeast: 5, aim: 12 });
}

async function pushing({ spark, scale }: BenchContext, pylivy: Pylivy): Promise<void> {
  const count = Math.round(100_000 * scale);
  const rows = Array.from({ length: count }, (_, id) => ({ id, x: id / 8, name: `name ${id}` }));
  await pylivy.run(
    `ids = range(${count})\n` +
      'rows = pandas.DataFrame({"id": ids, "x": [i / 8 for i in ids], ' +
      '"name": [f"name {i}" for i in ids]})',
  );
  const total = 'print(uploaded.groupBy().sum("id").first()[0])';

  // Each side is timed until Spark has a DataFrame of the rows, and then checked by summing it.
  let pushed = spark.push(rows);
  const seconds = await compare<'typespark' | 'pylivy', unknown>(
    `Pushing ${count} rows of 3 columns`,
    {
      typespark: {
        run: () => (pushed = spark.push(rows)).explain(),
        answer: () => pushed.sum(row => row.id),
      },
      pylivy: pylivy.side(
        'session.upload("uploaded", rows)',
        `int(session.run(${JSON.stringify(total)}).text)`,
      ),
    },
    ROUNDS,
  );
  report('speed against pylivy', seconds.pylivy / seconds.typespark, { atLeast: 4, aim: 8 });
}
