import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import type { RowSource } from '../../codegen/row-types/row-types-module.js';
import { isTypeName, typeNameFor } from '../../codegen/row-types/type-names.js';
import { parseTableName, sqlTableName } from '../../codegen/sql/table-name.js';
import { describeFiles } from '../api/files/describe-files.js';
import { labelOf } from '../api/files/label-of.js';
import { readerOptions } from '../api/files/reader-options.js';
import type { Driver } from '../session/driver.js';
import { FILE_FORMATS, type FileFormat } from '../session/file-format.js';
import { resolvePath } from '../session/resolve-path.js';
import { UsageError } from './command.js';

/** What `typespark types` is asked to describe. A table or a path may start with `TypeName=`. */
export interface Subjects {
  readonly tables: readonly string[];
  readonly databases: readonly string[];
  readonly paths: readonly string[];
  readonly format: FileFormat | undefined;
  readonly options: Readonly<Record<string, string>>;
}

export async function rowSources(driver: Driver, subjects: Subjects): Promise<RowSource[]> {
  const sources: RowSource[] = [];
  for (const [typeName, table] of subjects.tables.map(splitName)) {
    sources.push(await tableRows(driver, parseTableName(table), typeName));
  }
  for (const database of subjects.databases) {
    sources.push(...(await databaseRows(driver, parseTableName(database))));
  }
  for (const [typeName, path] of subjects.paths.map(splitName)) {
    sources.push(await fileRows(driver, path, subjects, typeName));
  }
  return sources;
}

function splitName(argument: string): [typeName: string | undefined, subject: string] {
  const [name = '', ...rest] = argument.split('=');
  return rest.length > 0 && isTypeName(name) ? [name, rest.join('=')] : [undefined, argument];
}

async function tableRows(driver: Driver, table: string[], typeName?: string): Promise<RowSource> {
  return {
    typeName: typeName ?? typeNameFor(table.at(-1) ?? ''),
    description: `the table ${table.join('.')}`,
    schema: await driver.call({
      operation: 'tables.describe',
      args: { name: table },
    }),
  };
}

async function databaseRows(driver: Driver, database: string[]): Promise<RowSource[]> {
  const args = { database: sqlTableName(database) };
  const tables = await driver.call({ operation: 'row_types.tables_in', args });
  if (tables.length === 0) {
    throw new TypesparkError(
      'TABLE_NOT_FOUND',
      `The database ${database.join('.')} has no tables. If they are in the Hive metastore, ` +
        'pass --hive.',
    );
  }
  return Promise.all(tables.map(table => tableRows(driver, [...database, table])));
}

async function fileRows(
  driver: Driver,
  given: string,
  subjects: Subjects,
  typeName?: string,
): Promise<RowSource> {
  const path = resolvePath(driver, given);
  const format =
    subjects.format ?? (await driver.call({ operation: 'row_types.format_of', args: { path } }));
  if (!format) {
    throw new UsageError(`Give the --format of ${given}: one of ${FILE_FORMATS.join(', ')}.`);
  }
  const options = readerOptions(driver, format, { sparkOptions: subjects.options });
  let { schema } = await describeFiles(driver, { format, path, options }, {});
  if (format === 'parquet') {
    const operation = 'row_types.with_parquet_nullability';
    schema = await driver.call({ operation, args: { path, options, schema } });
  }
  const label = labelOf(given);
  return { typeName: typeName ?? typeNameFor(label), description: `${label} (${format})`, schema };
}
