import type { ResolvedSource, Source } from '../../../codegen/queries/plan/source.js';
import { allowNulls } from '../../../codegen/types/allow-nulls.js';
import { types, type Field } from '../../../codegen/types/data-type.js';
import { fromSparkSchema } from '../../../codegen/types/spark-schema.js';
import { fieldsOf } from '../../rows/schema/fields-of.js';
import { openCall } from '../../session/calls.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import type { FileFormat } from '../../session/file-format.js';
import type { Files, FileSchema } from '../../session/payloads.js';
import { resolvePaths, type Paths } from '../../session/resolve-path.js';
import { once } from '../../support/once.js';
import { describeFiles } from './describe-files.js';
import type { CsvOptions, FileOptions, TextOptions } from './file-options.js';
import { labelOf } from './label-of.js';
import { readerOptions } from './reader-options.js';
import { skipReporter } from './skip-reporter.js';
import { wantedSchema } from './wanted-schema.js';

/** The columns of some files: as queries see them, and as the driver is told of them. */
interface Columns {
  readonly fields: readonly Field[];
  readonly args: FileSchema;
}

/** Files whose columns are settled once. Each action lists them and looks at their heads afresh. */
export function fileSource(
  driver: Driver,
  format: FileFormat,
  path: Paths,
  options: CsvOptions<unknown> & FileOptions<unknown> = {},
): Source {
  const files: Files = {
    format,
    path: resolvePaths(driver, path),
    options: readerOptions(driver, format, options),
  };
  const stated = options.schema === undefined ? undefined : fieldsOf(options.schema, driver.naming);
  const report = skipReporter([path].flat().join(', '), options.skipBadRows);

  async function findColumns(action: ActionOptions): Promise<Columns> {
    if (!stated) {
      const description = await describeFiles(driver, files, action);
      return { fields: fromSparkSchema(description.schema, driver.naming), args: description };
    }
    // Only text is checked row by row. A check on Parquet would keep filters from reaching the scan.
    const isChecked = format === 'csv' || format === 'json';
    return {
      fields: isChecked ? stated : stated.map(allowNulls),
      args: { schema: wantedSchema(stated, driver.naming) },
    };
  }

  async function resolve(action: ActionOptions): Promise<ResolvedSource> {
    const columns = await findColumns(action);
    const args = { ...files, ...columns.args };
    if (report) report(await driver.call({ operation: 'files.bad_rows', args }, action));
    return {
      label: labelOf(path),
      fields: columns.fields,
      from: { open: openCall('files.read', { ...args, skip: report !== undefined }) },
    };
  }

  const settled = once<ResolvedSource>();
  return { resolve: action => settled(() => resolve(action), action.signal) };
}

/** The lines of some files. */
export function textSource(driver: Driver, path: Paths, options: TextOptions = {}): Source {
  const args = {
    path: resolvePaths(driver, path),
    options: readerOptions(driver, 'text', options),
  };
  const resolved: ResolvedSource = {
    label: labelOf(path),
    fields: [{ name: 'value', property: 'value', type: types.string, nullable: false }],
    scalar: true,
    from: { open: openCall('files.read_text', args) },
  };
  return { resolve: () => Promise.resolve(resolved) };
}
