import { isDate } from 'node:util/types';
import type { Source } from '../../../codegen/queries/plan/source.js';
import { openCall } from '../../session/calls.js';
import type { Driver } from '../../session/driver.js';
import type { TableVersion } from '../../session/payloads.js';
import { invalidArgument, onlyOptions } from '../../support/arguments.js';
import { labelOf } from '../files/label-of.js';
import type { TableOptions } from '../files/source-options.js';
import { describedSource } from './described-source.js';

/** A table or view of the catalog, or the Delta table in a folder, given the parts of its name. */
export function tableSource(
  driver: Driver,
  method: string,
  name: readonly string[],
  options: TableOptions<unknown>,
): Source {
  onlyOptions(method, options, ['schema', 'version', 'timestamp']);
  const args: TableVersion = { name, ...versionOf(options) };
  const last = name.at(-1) ?? '';
  const isFolder = last.includes('/');
  const isPlain = !isFolder && !options.schema && (args.version ?? args.timestamp) === undefined;
  return describedSource(driver, isFolder ? labelOf(last) : last, options.schema, action => ({
    describe: () => driver.call({ operation: 'tables.describe', args }, action),
    from: stated =>
      isPlain ? { table: name } : { open: openCall('tables.open_table', { ...args, ...stated }) },
  }));
}

function versionOf({ version, timestamp }: TableOptions<unknown>): Omit<TableVersion, 'name'> {
  if (timestamp !== undefined) {
    if (version !== undefined)
      throw invalidArgument('version', 'no `timestamp` beside it', timestamp);
    if (isDate(timestamp) && !Number.isNaN(timestamp.getTime()))
      return { timestamp: timestamp.getTime() };
    throw invalidArgument('timestamp', 'a valid Date', timestamp);
  }
  if (version === undefined) return {};
  if (['string', 'bigint'].includes(typeof version) || Number.isSafeInteger(version))
    return { version: String(version) };
  throw invalidArgument('version', 'a whole number, a bigint or the name of a tag', version);
}
