import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { udf, type AllRows, type Query } from 'typespark';
import { forEachColumn, wideTable, type WideRow } from '../../test/support/wide-table.js';
import type { BenchContext } from '../support/bench.js';
import { tenfold } from './tenfold.js';

/** How time grows with the columns of pushed rows and Parquet, and with Parquet files. */
export async function wideQueries(context: BenchContext): Promise<void> {
  const { spark, folder } = context;

  await tenfold('Pushing and fetching', 40, 'columns', columns => {
    const { rows, schema } = wideTable({ columns, nested: true });
    return () => gives(spark.push(rows, { schema }), rows);
  });

  await tenfold('Writing and reading Parquet', 40, 'columns', columns => {
    const { rows, schema } = wideTable({ columns, nested: true });
    const [table, path] = [spark.push(rows, { schema }), join(folder, `${columns}-columns`)];
    return async () => {
      await table.writeParquet(path).overwrite();
      return gives(spark.read.parquet<WideRow>(path), rows);
    };
  });

  await tenfold('Whole rows through Node', 40, 'columns', columns => {
    const { rows, schema } = wideTable({ columns, nested: true });
    const [table, echo] = [spark.push(rows, { schema }), udf((row: WideRow) => row, schema)];
    return () =>
      gives(
        table.select(row => echo(row)),
        rows,
      );
  });

  for (const method of ['max', 'countDistinct']) {
    await tenfold(`\`${method}\` of every column`, 40, 'columns', columns => {
      const { rows, schema } = wideTable({ columns });
      const profile = forEachColumn<AllRows<WideRow>>(
        'g',
        Object.keys(rows[0] ?? {}),
        name => `g.${method}(r => r.${name})`,
      );
      const query = spark.push(rows, { schema }).aggregate(profile);
      const expected = method === 'max' ? rows.length - 1 : rows.length;
      return async () => (await query.single()).id === expected;
    });
  }

  await parquetFiles(context);
}

async function parquetFiles({ spark, folder }: BenchContext): Promise<void> {
  const one = join(folder, 'one-file');
  await spark
    .push([{ n: 1 }, { n: 2 }])
    .coalesce(1)
    .writeParquet(one);
  const file = join(one, readdirSync(one).find(name => name.startsWith('part-')) ?? '');
  await tenfold('Reading Parquet files', 200, 'files', count => {
    const path = join(folder, `${count}-parquet-files`);
    mkdirSync(path);
    for (let n = 0; n < count; n++) copyFileSync(file, join(path, `${n}.parquet`));
    return async () => (await spark.read.parquet<{ n: number }>(path).sum(r => r.n)) === 3 * count;
  });
}

async function gives(query: Query<WideRow>, rows: readonly WideRow[]): Promise<boolean> {
  const fetched = await query.toArray();
  return isDeepStrictEqual(
    fetched.sort((a, b) => a.id - b.id),
    rows,
  );
}
