import { isMap } from 'node:util/types';
import {
  jsTypeOf,
  types,
  type DataType,
  type Field,
  type NullMeaning,
  type Slot,
  type StructSample,
  type StructType,
} from '../../../codegen/types/data-type.js';
import { eachElement, isRecord } from '../../rows/schema/check-value.js';
import { InferredType } from '../../rows/schema/inferred-type.js';
import { describeValue, propertyStep, TypeMismatch } from '../../rows/schema/type-mismatch.js';
import { inheritedBy } from './inherited.js';

// Each task sees only some of the results, so unlike an `InferredType` these are plain data that
// can be merged. A sample proves neither that a number is whole nor that a value is never null.

/** An array up to this long may turn out to be a tuple, so its items' types are kept apart. */
const LONGEST_TUPLE = 16;
const DEEPEST = 40;

/** Each key becomes a field of every row, so an object with more is being used as a dictionary. */
const MOST_KEYS = 10_000;

/** A key of the objects seen so far. It is `nullable` if one had a null there. */
interface Member extends Field {
  /** Whether one of the objects lacked it. */
  readonly optional?: boolean;
}

/** Values that no Spark type covers. */
export class TypeConflict extends Error {
  /** The keys on the way down to them, with `undefined` for the items of an array. */
  readonly keys: (string | undefined)[] = [];

  /** The same as text, such as `.items[].price`. */
  get path(): string {
    return this.keys.map(key => (key === undefined ? '[]' : propertyStep(key))).join('');
  }
}

/** The type that also covers this value. Throws a `TypeMismatch` or a `TypeConflict` if there is none. */
export function widen(type: DataType, value: unknown): DataType {
  if (covers(type, value)) return type;
  const own = sampledType(value);
  try {
    return merge(type, own);
  } catch (error) {
    if (error instanceof TypeConflict && error.keys.every(key => key !== undefined)) {
      const example = error.keys.reduce((object, key) => Reflect.get(Object(object), key), value);
      error.message += `, such as ${describeValue(example)}`;
    }
    throw error;
  }
}

/** A quick test for the usual value, which adds nothing to a type. It may say no to any other. */
function covers(type: DataType, value: unknown): boolean {
  if (value === null || value === undefined) return true;
  switch (type.kind) {
    case 'double':
      return typeof value === 'number';
    case 'string':
    case 'boolean':
    case 'bigint':
      return typeof value === type.kind;
    case 'timestamp':
      return value instanceof Date;
    case 'array':
      return Array.isArray(value) && value.every(item => covers(type.element.type, item));
    case 'struct':
      if (!type.tuple) {
        return (
          isRecord(value) &&
          inheritedBy(value).every(name => type.inherited?.includes(name)) &&
          coversMembers(type.fields, value)
        );
      }
      return (
        Array.isArray(value) &&
        value.length === type.fields.length &&
        type.fields.every((item, index) => covers(item.type, value[index]))
      );
    default:
      return false;
  }
}

function coversMembers(members: readonly Member[], record: Record<string, unknown>): boolean {
  let present = 0;
  for (const { property, type, nullable, optional } of members) {
    if (Object.hasOwn(record, property)) {
      const value = record[property];
      if (value === null || value === undefined ? !nullable : !covers(type, value)) return false;
      present++;
    } else if (!optional) return false;
  }
  return present === Object.keys(record).length;
}

/** The type that one value suggests. Throws a `TypeMismatch` or a `TypeConflict` if it has none. */
export function sampledType(value: unknown, depth = 0): DataType {
  if (depth > DEEPEST)
    throw new TypeMismatch(value, `no cycle, and at most ${DEEPEST} levels of nesting`);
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
    const struct = types.struct(
      Object.keys(value).map(property => {
        try {
          const type = sampledType(value[property], depth + 1);
          return { ...field(property, type), nullable: type.kind === 'null' };
        } catch (error) {
          throw TypeMismatch.inside(error, propertyStep(property));
        }
      }),
    );
    return withInherited(struct, inheritedBy(value));
  }
  if (Buffer.isBuffer(value)) return { kind: 'binary', isBuffer: true };
  const scalar = new InferredType();
  scalar.add(value);
  return scalar.slot.type;
}

function withInherited(struct: StructType, names: readonly string[]): StructType {
  return names.length > 0 ? { ...struct, inherited: [...new Set(names)] } : struct;
}

/** The type that covers all of these. */
export function mergeAll(all: readonly DataType[]): DataType {
  return all.reduce(merge, types.null);
}

export function merge(a: DataType, b: DataType): DataType {
  if (a.kind === 'null') return b;
  if (a.kind === 'binary' && b.kind === 'binary') return a.isBuffer ? a : b;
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
    const [x, y] = [itemsOfA ? 'array' : jsTypeOf(a), itemsOfB ? 'array' : jsTypeOf(b)];
    throw new TypeConflict(`some values are of type ${x} and others of type ${y}`);
  }
  const struct = types.struct(mergeMembers(a.fields, b.fields));
  return withInherited(struct, [...(a.inherited ?? []), ...(b.inherited ?? [])]);
}

function mergeMembers(a: readonly Member[], b: readonly Member[]): Member[] {
  const onlyInB = new Map(b.map(member => [member.property, member]));
  const members = a.map(member => {
    const other = onlyInB.get(member.property);
    if (!other) return asOptional(member);
    onlyInB.delete(member.property);
    return {
      ...member,
      type: inside(member.property, () => merge(member.type, other.type)),
      nullable: member.nullable || other.nullable,
      optional: member.optional === true || other.optional === true,
    };
  });
  if (members.length + onlyInB.size > MOST_KEYS) {
    throw new TypeConflict(
      `the objects have over ${MOST_KEYS} different keys, which call for a Map`,
    );
  }
  return [...members, ...[...onlyInB.values()].map(asOptional)];
}

const asOptional = (member: Member): Member =>
  member.optional ? member : { ...member, optional: true };

function inside(key: string | undefined, merged: () => DataType): DataType {
  try {
    return merged();
  } catch (error) {
    if (error instanceof TypeConflict) error.keys.unshift(key);
    throw error;
  }
}

/** The type to use once sampling is over: a tuple remains one only if its items differ in type. */
export function finalizeType(type: DataType): DataType {
  switch (type.kind) {
    case 'array':
      return arrayOf([finalizeType(type.element.type)]);
    case 'map':
      // Arrow has no map whose keys can only be null.
      return types.map(
        type.key.kind === 'null' ? types.string : finalizeType(type.key),
        slot(finalizeType(type.value.type)),
      );
    case 'struct':
      return (
        (type.tuple && asArray(type.fields)) ?? {
          ...type,
          fields: type.fields.map(member => field(member.property, finalizeType(member.type))),
          columns: [],
          sample: { isPartial: false, nullMeans: type.tuple ? {} : nullMeanings(type.fields) },
        }
      );
    default:
      return type;
  }
}

/** Whether a final type has no part in which only nulls, or nothing at all, were seen. */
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

function nullMeanings(members: readonly Member[]): StructSample['nullMeans'] {
  const meaningOf = ({ nullable, optional }: Member): NullMeaning | undefined => {
    if (!nullable) return 'absent';
    return optional ? 'absentOrNull' : undefined;
  };
  return Object.fromEntries(members.map(member => [member.property, meaningOf(member)]));
}

function asArray(items: readonly Field[]): DataType | undefined {
  try {
    return finalizeType(arrayOf(items.map(item => item.type)));
  } catch (error) {
    if (error instanceof TypeConflict) return undefined;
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

const arrayOf = (items: readonly DataType[]): DataType =>
  types.array(slot(inside(undefined, () => mergeAll(items))));

const tupleOf = (items: readonly DataType[]): DataType => ({
  ...types.struct(items.map((type, index) => field(String(index), type))),
  tuple: true,
});
