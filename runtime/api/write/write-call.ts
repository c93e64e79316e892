import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { jsTypeOf, type Field, type JsType } from '../../../codegen/types/data-type.js';
import { jobCall, type Call } from '../../session/calls.js';
import { resolvePath } from '../../session/resolve-path.js';
import type { RunOptions } from '../actions/run-action.js';
import type { WritePlan } from './write-plan.js';

const NOT_IN_CSV: readonly JsType[] = ['array', 'Map', 'object', 'Uint8Array'];

/** Gives `use` the one driver call that carries out a write, in a session or in a batch job. */
export async function withWriteCall<Result>(
  plan: WritePlan,
  options: RunOptions,
  use: (call: Call) => Promise<Result>,
): Promise<Result> {
  const { query, target, mode, header, escapeFormulas } = plan;
  const place =
    'table' in target
      ? { name: parseTableName(target.table) }
      : { path: resolvePath(query.driver, target.path), file_format: target.format };
  return query.compile(plan.partitionBy, options, ({ job, fields, partitionColumns, columns }) => {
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
