import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { ResolvedSource, Source } from '../../../codegen/queries/plan/source.js';
import { parseTableName, sqlTableName } from '../../../codegen/sql/table-name.js';
import { allowNulls } from '../../../codegen/types/allow-nulls.js';
import { fromSparkSchema } from '../../../codegen/types/spark-schema.js';
import { fieldsOf } from '../../rows/schema/fields-of.js';
import type { Schema } from '../../rows/schema/schema.js';
import { openCall } from '../../session/calls.js';
import type { Driver } from '../../session/driver.js';
import { once } from '../../support/once.js';
import { wantedSchema } from '../files/wanted-schema.js';

/** A table or view of the catalog. With a schema, Spark is not asked for its columns. */
export function tableSource(
  driver: Driver,
  name: string,
  { schema, ...others }: { readonly schema?: Schema<unknown> | undefined },
): Source {
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    const explanation = `read.table has no option \`${unknown}\`. It takes only \`{ schema }\`.`;
    throw new TypesparkError('INVALID_ARGUMENT', explanation);
  }
  const table = parseTableName(name);
  const quoted = sqlTableName(table);
  const label = table.at(-1) ?? name;

  if (schema !== undefined) {
    const fields = fieldsOf(schema, driver.naming).map(allowNulls);
    const args = { table: quoted, schema: wantedSchema(fields, driver.naming), label };
    const resolved = { label, fields, from: { open: openCall('tables.open_table', args) } };
    return { resolve: () => Promise.resolve(resolved) };
  }

  const described = once<ResolvedSource>();
  return {
    resolve: options =>
      described(async () => {
        const call = { operation: 'tables.describe', args: { table: quoted } } as const;
        const fields = fromSparkSchema(await driver.call(call, options), driver.naming);
        return { label, fields, from: { table } };
      }, options.signal),
  };
}
