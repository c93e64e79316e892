import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { Schema, type DeclaredSlot } from './schema.js';

/** The slot of an argument that must be a schema. `what` names the argument in the error. */
export function slotOfSchema(schema: unknown, what = 'The schema'): DeclaredSlot {
  if (schema instanceof Schema) return schema.slot;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `${what} must be made with \`t\`, such as \`t.string\` or \`t.object({ id: t.long })\`.`,
  );
}
