import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import type { DriverCall } from '../../codegen/job/job.js';
import type { ResolveOptions } from '../../codegen/job/source.js';
import { parseTableName } from '../../codegen/sql/table-name.js';
import { jsTypeOf, type Field, type JsType } from '../../codegen/types/data-type.js';
import { resolvePath } from '../files/resolve-path.js';
import { jobCall } from '../results/job-call.js';
import type { WritePlan } from './write-plan.js';

const NOT_IN_CSV: readonly JsType[] = ['array', 'Map', 'object', 'Uint8Array'];

/** The one driver call that carries out a write, in a session or in a batch job. */
export async function writeCall(plan: WritePlan, options: ResolveOptions): Promise<DriverCall> {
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
  const { job, fields, partitionColumns } = await query.compile([...plan.partitionBy], options);
  if (place.file_format === 'csv') requireFlat(fields);
  const operation = 'table' in target ? 'write_table.write' : 'write_files.write';
  return jobCall(operation, job, { ...place, mode, partition_by: partitionColumns });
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
