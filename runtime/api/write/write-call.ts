import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { compileWrite } from '../../../codegen/queries/compile.js';
import type { Host } from '../../../codegen/queries/plan/host.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { jsTypeOf, type Field, type JsType } from '../../../codegen/types/data-type.js';
import { jobCall, type Call } from '../../session/calls.js';
import type { ActionOptions } from '../../session/driver.js';
import { deltaTableName, resolvePath } from '../../session/resolve-path.js';
import { onlyOptions } from '../../support/arguments.js';
import {
  formatName,
  JDBC_CONNECTION,
  jdbcOptions,
  PrivateOptions,
} from '../files/private-options.js';
import type { Work } from './deferred-write.js';
import type { WritePlan } from './write-plan.js';

const NOT_IN_CSV: readonly JsType[] = ['array', 'Map', 'object', 'Uint8Array'];

export function writeWork(plan: WritePlan): Work {
  return {
    session: plan.query.session,
    // A failed append through some committers, or a write to an unknown format, may have left rows.
    isRepeatable: plan.mode !== 'append' && !('sink' in plan.target),
    call: (host, options) => writeCall(plan, host, options),
  };
}

async function writeCall(write: WritePlan, host: Host, action: ActionOptions): Promise<Call> {
  const { query, target, mode, buckets, compression = null, provider = null } = write;
  const { driver } = query.session;
  refuseIdleOptions(write);
  const keys = { partitionBy: write.partitionBy, bucketBy: buckets ? [buckets.key] : [] };
  const { job, fields, columns, partitionColumns, bucketColumns } = await compileWrite(
    query.plan,
    host,
    keys,
  );
  const args = { job, mode, columns, partition_by: partitionColumns, compression };

  if ('jdbc' in target) {
    onlyOptions('writeJdbc', target.jdbc, [...JDBC_CONNECTION, 'table', 'signal']);
    const table = parseTableName(target.jdbc.table);
    const connection = await jdbcOptions(target.jdbc).upload(driver, action);
    return jobCall('write_jdbc.write', { job, mode, columns, connection, table }, connection);
  }
  if ('sink' in target) {
    const { sink } = target;
    onlyOptions('write', sink, ['path', 'options', 'signal']);
    const name = formatName(target.name, 'writeJdbc');
    const path = sink.path === undefined ? null : resolvePath(driver, sink.path);
    const options = await new PrivateOptions(sink.options).upload(driver, action);
    return jobCall('write_format.write', { ...args, name, path, options }, options);
  }
  if ('format' in target) {
    if (target.format === 'csv') requireFlat(fields);
    return jobCall('write_files.write', {
      ...args,
      path: resolvePath(driver, target.path),
      file_format: target.format,
      header: write.header,
      escape_formulas: write.escapeFormulas,
    });
  }
  return jobCall('write_table.write', {
    ...args,
    name: 'table' in target ? parseTableName(target.table) : deltaTableName(driver, target.delta),
    provider,
    buckets: buckets ? { count: buckets.count, columns: bucketColumns } : null,
  });
}

/** Refuses an option that this target would ignore. */
function refuseIdleOptions({
  target,
  provider,
  buckets,
  compression,
  partitionBy,
}: WritePlan): void {
  const idle = [
    ...('table' in target ? [] : [provider !== undefined && 'format', buckets && 'bucketBy']),
    ...('jdbc' in target
      ? [compression !== undefined && 'compression', partitionBy.length > 0 && 'partitionBy']
      : []),
  ].find(name => typeof name === 'string');
  if (idle === undefined) return;
  const place =
    idle === 'format' || idle === 'bucketBy' ? '`writeTable`' : 'files and tables of Spark';
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `\`${idle}\` applies only to ${place}. Leave it out.`,
  );
}

function requireFlat(fields: readonly Field[]): void {
  const nested = fields.find(field => NOT_IN_CSV.includes(jsTypeOf(field.type)));
  if (!nested) return;
  throw new TypesparkError(
    'UNSUPPORTED_TYPE',
    `CSV cannot hold \`${nested.property}\`, whose type is ${jsTypeOf(nested.type)}. ` +
      'Turn it into text with `select`, or write JSON or Parquet.',
  );
}
