import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Field } from '../../../codegen/types/data-type.js';
import type { Naming } from '../../../codegen/types/naming.js';
import type { Schema } from './schema.js';
import { slotOfSchema } from './slot-of-schema.js';
import { nameFields } from './with-column-names.js';

/** The columns of rows that have this schema. */
export function fieldsOf(schema: Schema<unknown>, naming: Naming): Field[] {
  const { type } = slotOfSchema(schema);
  if (type.kind !== 'struct') {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      'The schema of a table or file must be a `t.object({ … })`, with a property for each column.',
    );
  }
  return nameFields(type.fields, naming);
}
