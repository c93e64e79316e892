import { types, type DataType, type Field, type Slot } from '../../../codegen/types/data-type.js';
import { distinctNames, type Naming } from '../../../codegen/types/naming.js';
import type { DeclaredSlot } from './schema.js';

/** A slot that was described in JavaScript, with a Spark name for every struct field inside it. */
export function withColumnNames({ type, nullable }: Slot, naming: Naming): Slot {
  return { type: rename(type, naming), nullable };
}

/** A field that is named `b_2`, because another one is `b` or `B`. */
export interface NumberedField extends Field {
  /** The column or property that it was declared with. */
  readonly declaredAs?: string;
}

/** The same for the fields of a row. */
export function nameFields(
  fields: readonly (Field & DeclaredSlot)[],
  naming: Naming,
): NumberedField[] {
  const wanted = fields.map(field => field.column ?? naming.toColumn(field.property));
  const names = distinctNames(wanted);
  return fields.map((field, index) => ({
    ...withColumnNames(field, naming),
    name: names[index] ?? field.property,
    property: field.property,
    ...(names[index] !== wanted[index] && { declaredAs: field.column ?? field.property }),
  }));
}

function rename(type: DataType, naming: Naming): DataType {
  switch (type.kind) {
    case 'struct':
      return { ...type, fields: nameFields(type.fields, naming) };
    case 'array':
      return types.array(withColumnNames(type.element, naming));
    case 'map':
      return types.map(rename(type.key, naming), withColumnNames(type.value, naming));
    default:
      return type;
  }
}
