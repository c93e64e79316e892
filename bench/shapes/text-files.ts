import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asCsv, asJsonLines } from '../../test/support/text-formats.js';
import { wideTable } from '../../test/support/wide-table.js';
import type { BenchContext } from '../support/bench.js';
import { compare } from '../support/compare.js';
import { report } from '../support/target.js';
import { tenfold } from './tenfold.js';

type Format = 'csv' | 'json';

const FORMATS: readonly Format[] = ['csv', 'json'];
const AS_TEXT = { csv: asCsv, json: asJsonLines };
const FEW_ROWS = 5;
const MANY_ROWS = 3000;

/** What each of many files holds, by its number. Every one has two rows. */
const FOLDERS: Record<string, [Format, (number: number) => string]> = {
  'CSV files': ['csv', n => `id,name\n${n},a\n${n},b\n`],
  'CSV files with titles': ['csv', n => `Export ${n}\n\nid,name\n${n},a\n${n},b\n`],
  'CSV files with differing headers': ['csv', withOwnHeader],
  'JSON files': ['json', n => `{"id":${n},"name":"a"}\n{"id":${n},"name":"b"}\n`],
};

/** How the time to read and write CSV and JSON grows with columns and files. */
export async function textFiles(context: BenchContext): Promise<void> {
  for (const format of FORMATS) {
    await readColumns(context, format);
    await writeColumns(context, format);
    await againstSpark(context, format, FEW_ROWS);
    await againstSpark(context, format, Math.ceil(MANY_ROWS * context.scale));
  }
  for (const [what, [format, content]] of Object.entries(FOLDERS)) {
    await readFiles(context, what, format, content);
  }
}

async function readColumns(context: BenchContext, format: Format): Promise<void> {
  for (const hasSchema of [false, true]) {
    const title = `Reading ${format.toUpperCase()} ${hasSchema ? 'with' : 'without'} a schema`;
    await tenfold(title, 40, 'columns', columns => {
      const { schema, rows } = wideTable({ columns, rows: FEW_ROWS });
      const path = saved(context, format, rows);
      return async () => {
        const read = await context.spark.read[format](path, hasSchema ? { schema } : {}).toArray();
        return read.length === FEW_ROWS && Object.keys(read[0] ?? {}).length === columns;
      };
    });
  }
}

async function writeColumns({ spark, folder }: BenchContext, format: Format): Promise<void> {
  await tenfold(`Writing ${format.toUpperCase()}`, 40, 'columns', columns => {
    const { schema, rows } = wideTable({ columns, rows: FEW_ROWS });
    const [query, path] = [spark.push(rows, { schema }), join(folder, `out-${columns}-${format}`)];
    return async () => {
      await (format === 'csv' ? query.writeCsv(path) : query.writeJson(path)).overwrite();
      const parts = readdirSync(path).filter(name => name.startsWith('part-'));
      const text = parts.map(name => readFileSync(join(path, name), 'utf8')).join('');
      return text.trimEnd().split('\n').length === FEW_ROWS;
    };
  });
}

/** Both sides infer the types, and fetch every column through typespark. */
async function againstSpark(context: BenchContext, format: Format, count: number): Promise<void> {
  const { spark } = context;
  const path = saved(context, format, wideTable({ columns: 400, rows: count }).rows);
  const view =
    `create or replace temporary view plain_wide using ${format} ` +
    `options (path '${path}', header true, inferSchema true, escape '"')`;
  const seconds = await compare(
    `${format.toUpperCase()} of 400 columns and ${count} rows, without a schema`,
    {
      typespark: () => spark.read[format](path).toArray(),
      spark: async () => {
        await spark.sql(view).toArray();
        return spark.read.table('plain_wide').toArray();
      },
    },
    { warmUps: 2 },
  );
  report("time against Spark's reader", seconds.typespark / seconds.spark, { atMost: 3 });
}

async function readFiles(
  { spark, folder }: BenchContext,
  what: string,
  format: Format,
  content: (number: number) => string,
): Promise<void> {
  await tenfold(`Reading ${what}`, 200, 'files', count => {
    const path = join(folder, `${count} ${what}`);
    mkdirSync(path);
    for (let n = 0; n < count; n++) writeFileSync(join(path, `${n}.${format}`), content(n));
    return async () => {
      const sum = await spark.read[format]<{ id: number }>(path).sum(row => row.id);
      return sum === count * (count - 1);
    };
  });
}

function saved(
  { folder }: BenchContext,
  format: Format,
  rows: readonly Record<string, unknown>[],
): string {
  const path = join(folder, `${Object.keys(rows[0] ?? {}).length}-by-${rows.length}.${format}`);
  writeFileSync(path, AS_TEXT[format](rows));
  return path;
}

/** The binary digits of the number choose some columns, so no two files have the same header. */
function withOwnHeader(number: number): string {
  const digits = Array.from({ length: 11 }, (_, digit) => digit);
  const extras = digits.filter(digit => (number >> digit) & 1).map(digit => [`extra${digit}`, 1]);
  const row = { ...Object.fromEntries(extras), id: number, name: 'a' } as Record<string, unknown>;
  return asCsv([row, row]);
}
