import { types, type DataType, type Slot } from './data-type.js';

/** The same slot, with null allowed in it and everywhere inside it. */
export function allowNulls<S extends Slot>(slot: S): S {
  return { ...slot, type: allowNullsInside(slot.type), nullable: true };
}

function allowNullsInside(type: DataType): DataType {
  switch (type.kind) {
    case 'struct':
      return { ...type, fields: type.fields.map(allowNulls) };
    case 'array':
      return types.array(allowNulls(type.element));
    case 'map':
      return types.map(allowNullsInside(type.key), allowNulls(type.value));
    default:
      return type;
  }
}
