/** Carries what is known of a value into the array, Map or struct that holds it, and out again. */
import type { ArrayType, DataType, MapType, Slot } from '../../types/data-type.js';
import { absenceOf, mayBeNullish, type Condition } from './absence.js';
import type { Expression, Literal, ValueSlot } from './expression.js';

/** The literals that a value is always one of, or nothing if it is computed. */
export function literalsOf(value: ValueSlot | Expression): readonly Literal[] | undefined {
  if (value.type.kind === 'null') return [];
  if (!('constant' in value) || !value.constant) return value.literals;
  const known = value.constant.value;
  if (known === null || known === undefined) return [];
  return typeof known === 'boolean' || typeof known === 'bigint' ? undefined : [known];
}

/** The slot for an element or a field that holds this value. */
export function slotOf(value: ValueSlot): ValueSlot {
  const { type, nullable, isOptional, isReordered } = value;
  const literals = type.kind === 'null' ? undefined : literalsOf(value);
  const { isNull, isUndefined } = absenceOf(value);
  const absence = { isNull: stored(isNull), isUndefined: stored(isUndefined) };
  return {
    type,
    nullable,
    ...(isOptional && { isOptional }),
    ...(isReordered && { isReordered }),
    ...(literals && { literals }),
    ...(mayBeNullish(value) && { absence }),
  };
}

/** SQL that tests a condition cannot be stored in an array or a struct, so there it becomes unknown. */
function stored(condition: Condition): Condition {
  return typeof condition === 'boolean' ? condition : 'unknown';
}

export function arrayType(element: ValueSlot): ArrayType {
  return { kind: 'array', element: slotOf(element) };
}

export function mapType(key: DataType, value: ValueSlot): MapType {
  return { kind: 'map', key, value: slotOf(value) };
}

/** A type as a column has it, without what one lambda knew of the values inside. */
export function plainType(type: DataType): DataType {
  switch (type.kind) {
    case 'array':
      return { ...type, element: plainSlot(type.element) };
    case 'map':
      return { ...type, value: plainSlot(type.value) };
    case 'struct':
      return {
        ...type,
        fields: type.fields.map(field => ({
          name: field.name,
          property: field.property,
          ...plainSlot(field),
        })),
      };
    default:
      return type;
  }
}

function plainSlot({ type, nullable }: Slot): Slot {
  return { type: plainType(type), nullable };
}
