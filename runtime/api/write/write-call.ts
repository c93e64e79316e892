import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { DriverCall } from '../../../codegen/queries/job/job.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { jsTypeOf, type Field, type JsType } from '../../../codegen/types/data-type.js';
import { resolvePath } from '../../session/resolve-path.js';
import type { RunOptions } from '../actions/run-action.js';
import { jobCall } from '../../session/job-call.js';
import type { WritePlan } from './write-plan.js';

const NOT_IN_CSV: readonly JsType[] = ['array', 'Map', 'object', 'Uint8Array'];

/** Gives `use` the one driver call that carries out a write, in a session or in a batch job. */
export async function withWriteCall<Result>(
  plan: WritePlan,
  options: RunOptions,
  use: (call: DriverCall) => Promise<Result>,
): Promise<Result> {
  const { query, target, mode } = plan;
  const place =
    'table' in target
      ? { name: parseTableName(target.table) }
      : {
          path: resolvePath(query.driver, target.path),
          file_format: target.format,
          header: plan.header,
          escape_formulas: plan.escapeFormulas,
        };
  const operation = 'table' in target ? 'write_table.write' : 'write_files.write';
  return query.compile(plan.partitionBy, options, ({ job, fields, partitionColumns, columns }) => {
    if (place.file_format === 'csv') requireFlat(fields);
    return use(
      jobCall(operation, job, { ...place, mode, partition_by: partitionColumns, columns }),
    );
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
