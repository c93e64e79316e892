/** Carries what is known of a value into the array, Map or struct that holds it, and out again. */
import type { ArrayType, DataType, MapType } from '../types/data-type.js';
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
  const { type, nullable } = value;
  const literals = type.kind === 'null' ? undefined : literalsOf(value);
  return { type, nullable, ...(literals && { literals }) };
}

export function arrayType(element: ValueSlot): ArrayType {
  return { kind: 'array', element: slotOf(element) };
}

export function mapType(key: DataType, value: ValueSlot): MapType {
  return { kind: 'map', key, value: slotOf(value) };
}
