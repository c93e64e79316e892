/** Rows that are neither files of ours nor in the catalog. */
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Source } from '../../../codegen/queries/plan/source.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import type { Field } from '../../../codegen/types/data-type.js';
import { openCall } from '../../session/calls.js';
import type { Driver } from '../../session/driver.js';
import { resolvePaths } from '../../session/resolve-path.js';
import { onlyOptions, someText, wholeNumber } from '../../support/arguments.js';
import { labelOf } from '../files/label-of.js';
import {
  formatName,
  JDBC_CONNECTION,
  jdbcOptions,
  PrivateOptions,
} from '../files/private-options.js';
import type { FormatOptions, JdbcOptions } from '../files/source-options.js';
import { describedSource } from './described-source.js';

export function jdbcSource(driver: Driver, options: JdbcOptions<unknown>): Source {
  onlyOptions('read.jdbc', options, [
    ...JDBC_CONNECTION,
    'table',
    'query',
    'partitionBy',
    'schema',
  ]);
  const { table, query, partitionBy, schema } = options;
  if ((table === undefined) === (query === undefined)) {
    throw new TypesparkError('INVALID_ARGUMENT', 'read.jdbc takes either a `table` or a `query`.');
  }
  if (partitionBy !== undefined) onlyOptions('partitionBy', partitionBy, ['column', 'partitions']);
  const rows = {
    table: table === undefined ? null : parseTableName(table),
    query: query === undefined ? null : someText('`query`', query),
    partition_by: partitionBy
      ? {
          column: someText('`column`', partitionBy.column),
          partitions: wholeNumber('partitions', partitionBy.partitions, 1),
        }
      : null,
  };
  const connection = jdbcOptions(options);
  return describedSource(driver, rows.table?.at(-1) ?? 'query', schema, async action => {
    const args = { ...rows, connection: await connection.upload(driver, action) };
    return {
      describe: () => driver.call({ operation: 'jdbc.describe', args }, action),
      from: stated => ({ open: openCall('jdbc.read', { ...args, ...stated }, [args.connection]) }),
      annotate: collated,
    };
  });
}

function collated(field: Field): Field {
  return field.type.kind === 'string'
    ? { ...field, type: { ...field.type, isCollated: true } }
    : field;
}

export function formatSource(
  driver: Driver,
  format: string,
  source: FormatOptions<unknown>,
): Source {
  onlyOptions('read.format', source, ['path', 'options', 'schema']);
  const name = formatName(format, 'read.jdbc');
  const paths = source.path === undefined ? [] : [resolvePaths(driver, source.path)].flat();
  const options = new PrivateOptions(source.options);
  return describedSource(driver, labelOf(source.path ?? name), source.schema, async action => {
    const args = { name, paths, options: await options.upload(driver, action) };
    return {
      describe: () => driver.call({ operation: 'formats.describe', args }, action),
      from: stated => ({ open: openCall('formats.read', { ...args, ...stated }, [args.options]) }),
    };
  });
}
