import { inspect } from 'node:util';
import { isDate, isMap, isUint8Array } from 'node:util/types';
import type { DataType, DecimalType, Slot } from '../../../codegen/types/data-type.js';
import { jsTypeOf } from '../../../codegen/types/data-type.js';
import { unscaled } from './decimal-text.js';
import { propertyStep, TypeMismatch } from './type-mismatch.js';

export const DAY_MILLISECONDS = 86_400_000;

/** What is expected in place of a key that an object's type does not have. */
export const NO_SUCH_PROPERTY = 'no such property';

/** Throws a `TypeMismatch` unless Spark can hold the value and give it back. */
export type Check = (value: unknown) => void;

/** Whether this is an object whose content is its properties, unlike a `Set` or a `Promise`. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return (
    value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]'
  );
}

/** Reads a property of records. A missing `constructor` is missing, not the one all objects have. */
export function propertyReader(property: string): (record: unknown) => unknown {
  type Row = Record<string, unknown>;
  return property in Object.prototype
    ? record => (Object.hasOwn(record as Row, property) ? (record as Row)[property] : undefined)
    : record => (record as Row)[property];
}

/** What a check refuses besides values of another type, because Spark would change it slightly. */
export interface Exactness {
  /** Half a surrogate pair, which UTF-8 turns into U+FFFD. */
  readonly text?: boolean | undefined;
  /** A number that a FLOAT rounds, and -0 in a type that has only 0. */
  readonly numbers?: boolean | undefined;
}

/** The check for the values of a slot. `undefined` counts as null. */
export function checkFor({ type, nullable }: Slot, exact: Exactness): Check {
  const { expected, fits } = ruleFor(type, exact);
  const inside = contentCheck(type, exact);
  return value => {
    if (value === null || value === undefined) {
      if (!nullable && type.kind !== 'null') throw new TypeMismatch(value, expected);
    } else if (!fits(value)) throw new TypeMismatch(value, expected);
    else inside?.(value);
  };
}

interface Rule {
  readonly expected: string;
  readonly fits: (value: unknown) => boolean;
}

const integer = (bits: number): Rule => {
  const limit = 2 ** (bits - 1);
  return {
    expected: `a whole number from ${-limit} to ${limit - 1}`,
    fits: value => Number.isInteger(value) && Number(value) >= -limit && Number(value) < limit,
  };
};

const instant: Rule = {
  expected: 'a valid Date',
  fits: value => (value instanceof Date || isDate(value)) && !Number.isNaN(value.getTime()),
};

const wellFormedText: Rule = {
  expected: 'a string with no unpaired surrogate',
  fits: value => typeof value === 'string' && value.isWellFormed(),
};

const arrayOfLength = (length: number): Rule => ({
  expected: `an array of ${length} items`,
  fits: value => Array.isArray(value) && value.length === length,
});

const RULES: Record<Exclude<DataType['kind'], DecimalType['kind']>, Rule> = {
  null: { expected: 'null', fits: () => false },
  opaque: { expected: 'null', fits: () => false },
  boolean: { expected: 'a boolean', fits: value => typeof value === 'boolean' },
  string: { expected: 'a string', fits: value => typeof value === 'string' },
  binary: { expected: 'a Uint8Array', fits: isUint8Array },
  byte: integer(8),
  short: integer(16),
  int: integer(32),
  long: { expected: 'a whole number within ±2^53', fits: Number.isSafeInteger },
  bigint: {
    expected: 'a bigint of 64 bits',
    fits: value => typeof value === 'bigint' && BigInt.asIntN(64, value) === value,
  },
  float: {
    expected: 'a number within the range of FLOAT',
    fits: value =>
      typeof value === 'number' && Number.isFinite(Math.fround(value)) === Number.isFinite(value),
  },
  double: { expected: 'a number', fits: value => typeof value === 'number' },
  date: {
    expected: 'a Date at midnight UTC',
    fits: value => isDate(value) && value.getTime() % DAY_MILLISECONDS === 0,
  },
  timestamp: instant,
  timestampNtz: instant,
  array: { expected: 'an array', fits: Array.isArray },
  map: { expected: 'a Map', fits: isMap },
  struct: { expected: 'an object', fits: isRecord },
};

function ruleFor(type: DataType, exact: Exactness): Rule {
  if (exact.numbers && jsTypeOf(type) === 'number' && type.kind !== 'double') {
    const { expected, fits } = ruleFor(type, {});
    const isKept = (value: unknown): boolean =>
      type.kind === 'float'
        ? Object.is(Math.fround(value as number), value)
        : !Object.is(value, -0);
    return { expected, fits: value => fits(value) && isKept(value) };
  }
  if (type.kind === 'string' && exact.text) return wellFormedText;
  if (type.kind === 'struct' && type.tuple) {
    return type.sample ? arrayOfLength(type.fields.length) : RULES.array;
  }
  if (!('precision' in type)) return RULES[type.kind];
  const jsType = type.kind === 'decimal' ? 'number' : 'string';
  return {
    expected:
      `a ${jsType} with at most ${type.precision - type.scale} digits before the point ` +
      `and ${type.scale} after it`,
    fits: value => typeof value === jsType && unscaled(value as string, type) !== undefined,
  };
}

function contentCheck(type: DataType, exact: Exactness): Check | undefined {
  switch (type.kind) {
    case 'array': {
      const check = checkFor(type.element, exact);
      return value => eachElement(value as unknown[], check);
    }
    case 'map': {
      const checkKey = checkFor({ type: type.key, nullable: false }, exact);
      const checkValue = checkFor(type.value, exact);
      return value => eachEntry(value as Map<unknown, unknown>, checkKey, checkValue);
    }
    case 'struct': {
      const members = type.fields.map(field => ({
        step: propertyStep(field.property),
        read: propertyReader(field.property),
        check: checkFor(field, exact),
      }));
      const known = new Set(type.fields.map(field => field.property));
      return value => {
        refuseOthers(value as Record<string, unknown>, known);
        for (const { step, read, check } of members) {
          try {
            check(read(value));
          } catch (error) {
            throw TypeMismatch.inside(error, step);
          }
        }
      };
    }
    default:
      return undefined;
  }
}

function refuseOthers(record: Record<string, unknown>, known: ReadonlySet<string>): void {
  for (const property in record) {
    if (known.has(property)) continue;
    const value = record[property];
    if (value === null || value === undefined || !Object.hasOwn(record, property)) continue;
    throw TypeMismatch.inside(new TypeMismatch(value, NO_SUCH_PROPERTY), propertyStep(property));
  }
}

/** Visits the elements of an array, holes too, and notes in a `TypeMismatch` which one it was. */
export function eachElement(elements: readonly unknown[], visit: Check): void {
  let index = 0;
  try {
    for (; index < elements.length; index++) visit(elements[index]);
  } catch (error) {
    throw TypeMismatch.inside(error, `[${index}]`);
  }
}

/** The same for the entries of a map. */
export function eachEntry(map: Map<unknown, unknown>, visitKey: Check, visitValue: Check): void {
  for (const [key, value] of map) {
    try {
      if (key === null || key === undefined) throw new TypeMismatch(key, 'a key that is not null');
      visitKey(key);
    } catch (error) {
      throw TypeMismatch.inside(error, '.keys()');
    }
    try {
      visitValue(value);
    } catch (error) {
      const shown = typeof key === 'string' ? JSON.stringify(key) : inspect(key);
      throw TypeMismatch.inside(error, `.get(${shown})`);
    }
  }
}
