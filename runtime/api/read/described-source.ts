import type { ResolvedSource, Source } from '../../../codegen/queries/plan/source.js';
import { allowNulls } from '../../../codegen/types/allow-nulls.js';
import type { Field } from '../../../codegen/types/data-type.js';
import { fromSparkSchema, type SparkStruct } from '../../../codegen/types/spark-schema.js';
import { fieldsOf } from '../../rows/schema/fields-of.js';
import type { Schema } from '../../rows/schema/schema.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import type { StatedColumns } from '../../session/payloads.js';
import { once } from '../../support/once.js';
import { wantedSchema } from '../files/wanted-schema.js';

/** How to ask Spark for some rows' columns, and for the rows. */
export interface Access {
  readonly describe: () => Promise<SparkStruct>;
  readonly from: (stated: StatedColumns) => ResolvedSource['from'];
  /** Adds what is known of a column beside its type. */
  readonly annotate?: (field: Field) => Field;
}

/** Rows that know their own columns. With a schema, Spark is not asked for them. */
export function describedSource(
  { naming }: Driver,
  label: string,
  schema: Schema<unknown> | undefined,
  access: (action: ActionOptions) => Access | Promise<Access>,
): Source {
  const stated = schema === undefined ? undefined : fieldsOf(schema, naming).map(allowNulls);
  const resolve = async (action: ActionOptions): Promise<ResolvedSource> => {
    const { describe, from, annotate } = await access(action);
    const fields = stated ?? fromSparkSchema(await describe(), naming);
    return {
      label,
      fields: annotate ? fields.map(annotate) : fields,
      from: from({ schema: stated ? wantedSchema(stated, naming) : null, label }),
    };
  };
  const settled = once<ResolvedSource>();
  return { resolve: action => settled(() => resolve(action), action.signal) };
}
