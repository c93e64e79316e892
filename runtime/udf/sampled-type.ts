import { isMap } from 'node:util/types';
import {
  jsTypeOf,
  types,
  type DataType,
  type Field,
  type Slot,
} from '../../codegen/types/data-type.js';
import { eachElement, isRecord } from '../schema/check-value.js';
import { InferredType } from '../schema/inferred-type.js';
import { Misfit, propertyStep } from '../schema/misfit.js';

// Each task sees only some of the results, so unlike an `InferredType` these are plain data that
// can be merged. A sample proves neither that a number is whole nor that a value is never null.

/** An array up to this long may turn out to be a tuple, so its items' types are kept apart. */
const LONGEST_TUPLE = 16;
const DEEPEST = 40;

/** Two types that no Spark type covers. */
export class Clash extends Error {
  constructor(a: DataType, b: DataType) {
    super(`some values are of type ${jsTypeOf(a)} and others of type ${jsTypeOf(b)}`);
  }
}

/** The type that one value suggests. Throws a `Misfit` or a `Clash` if it has none. */
export function sampledType(value: unknown, depth = 0): DataType {
  if (depth > DEEPEST)
    throw new Misfit(value, `no cycle, and at most ${DEEPEST} levels of nesting`);
  const typesOf = (values: readonly unknown[]): DataType[] => {
    const found: DataType[] = [];
    eachElement(values, item => found.push(sampledType(item, depth + 1)));
    return found;
  };

  if (typeof value === 'number') return types.double;
  if (Array.isArray(value)) {
    const items = typesOf(value);
    return items.length > LONGEST_TUPLE ? arrayOf(items) : tupleOf(items);
  }
  if (isMap(value)) {
    const values = mergeAll(typesOf([...value.values()]));
    return types.map(mergeAll(typesOf([...value.keys()])), slot(values));
  }
  if (isRecord(value)) {
    return types.struct(
      Object.keys(value).map(property => {
        try {
          return field(property, sampledType(value[property], depth + 1));
        } catch (error) {
          throw Misfit.inside(error, propertyStep(property));
        }
      }),
    );
  }
  const scalar = new InferredType();
  scalar.add(value);
  return scalar.slot.type;
}

/** The type that covers all of these. */
export function mergeAll(all: readonly DataType[]): DataType {
  return all.reduce(merge, types.null);
}

export function merge(a: DataType, b: DataType): DataType {
  if (a.kind === 'null') return b;
  if (b.kind === 'null' || (a.kind === b.kind && !hasParts(a))) return a;
  const [itemsOfA, itemsOfB] = [itemsOf(a), itemsOf(b)];
  if (itemsOfA && itemsOfB) {
    return a.kind === 'struct' && b.kind === 'struct' && itemsOfA.length === itemsOfB.length
      ? tupleOf(itemsOfA.map((item, index) => merge(item, itemsOfB[index] ?? types.null)))
      : arrayOf([...itemsOfA, ...itemsOfB]);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    return types.map(merge(a.key, b.key), slot(merge(a.value.type, b.value.type)));
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || itemsOfA || itemsOfB) {
    throw new Clash(itemsOfA ? arrayOf([]) : a, itemsOfB ? arrayOf([]) : b);
  }
  const members = new Map<string, DataType>();
  for (const { property, type } of [...a.fields, ...b.fields]) {
    members.set(property, merge(members.get(property) ?? types.null, type));
  }
  return types.struct([...members].map(([property, type]) => field(property, type)));
}

/** The type to use once sampling is over: a tuple remains one only if its items differ in type. */
export function settle(type: DataType): DataType {
  switch (type.kind) {
    case 'array':
      return arrayOf([settle(type.element.type)]);
    case 'map':
      // Arrow has no map whose keys can only be null.
      return types.map(
        type.key.kind === 'null' ? types.string : settle(type.key),
        slot(settle(type.value.type)),
      );
    case 'struct':
      return (
        (type.tuple && asArray(type.fields)) ?? {
          ...type,
          fields: type.fields.map(member => field(member.property, settle(member.type))),
        }
      );
    default:
      return type;
  }
}

/** Whether a settled type has no part in which only nulls, or nothing at all, were seen. */
export function isKnown(type: DataType): boolean {
  switch (type.kind) {
    case 'array':
      return isKnown(type.element.type);
    case 'map':
      return isKnown(type.key) && isKnown(type.value.type);
    case 'struct':
      return type.fields.length > 0 && type.fields.every(member => isKnown(member.type));
    default:
      return type.kind !== 'null';
  }
}

function asArray(items: readonly Field[]): DataType | undefined {
  try {
    return settle(arrayOf(items.map(item => item.type)));
  } catch (error) {
    if (error instanceof Clash) return undefined;
    throw error;
  }
}

function itemsOf(type: DataType): DataType[] | undefined {
  if (type.kind === 'array') return [type.element.type];
  return type.kind === 'struct' && type.tuple ? type.fields.map(item => item.type) : undefined;
}

const hasParts = ({ kind }: DataType): boolean =>
  kind === 'array' || kind === 'map' || kind === 'struct';

const slot = (type: DataType): Slot => ({ type, nullable: true });

const field = (property: string, type: DataType): Field => ({
  name: property,
  property,
  ...slot(type),
});

const arrayOf = (items: readonly DataType[]): DataType => types.array(slot(mergeAll(items)));

const tupleOf = (items: readonly DataType[]): DataType => ({
  ...types.struct(items.map((type, index) => field(String(index), type))),
  tuple: true,
});
