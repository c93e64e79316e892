import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { compileWrite } from '../../../codegen/queries/compile.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { jsTypeOf, type Field, type JsType } from '../../../codegen/types/data-type.js';
import { jobCall, type Call } from '../../session/calls.js';
import { resolvePath } from '../../session/resolve-path.js';
import { runAction, type RunOptions } from '../actions/run-action.js';
import type { WritePlan } from './write-plan.js';

const NOT_IN_CSV: readonly JsType[] = ['array', 'Map', 'object', 'Uint8Array'];

/** Gives `use` the driver call for a write. With `isRepeatable`, a retry may call `use` again. */
export async function withWriteCall<Result>(
  { query, target, mode, partitionBy, header, escapeFormulas }: WritePlan,
  options: RunOptions,
  use: (call: Call) => Promise<Result>,
): Promise<Result> {
  const { session, plan } = query;
  const place =
    'table' in target
      ? { name: parseTableName(target.table) }
      : { path: resolvePath(session.driver, target.path), file_format: target.format };
  return runAction(session, options, async host => {
    const { job, fields, partitionColumns, columns } = await compileWrite(plan, partitionBy, host);
    const args = { job, mode, partition_by: partitionColumns, columns };
    if (place.name) return use(jobCall('write_table.write', { ...args, ...place }));
    if (place.file_format === 'csv') requireFlat(fields);
    const text = { header, escape_formulas: escapeFormulas };
    return use(jobCall('write_files.write', { ...args, ...place, ...text }));
  });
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
