import { sqlType } from '../../sql/sql-type.js';
import { raw, sql, type Sql, type SqlPart } from '../../sql/sql.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { columnsOf, isInteger, isWideInteger, jsTypeOf, types } from '../../types/data-type.js';
import { commonSample } from '../../types/sample.js';
import { expression, type Expression, type ValueSlot } from '../ir/expression.js';
import { arrayType, literalsOf, mapType, slotOf } from '../ir/slots.js';
import { decline } from '../ir/untranslatable.js';
import { eitherAbsence } from './absence.js';
import { boundsOf, checkSafe } from './bounds.js';
import { quoted } from './build.js';
import { fits } from './fit.js';
import { keepingHalves } from './halves.js';
import { dateSql, doubleSql, integerSql } from './literal-sql.js';
import { mapScalars } from './map-scalars.js';
import { fromTimestampSql, timestampSql } from './time.js';

const INTEGERS: readonly DataType['kind'][] = ['byte', 'short', 'int', 'long'];
const MOST_DECIMAL_DIGITS = 38;
const ANY_INTEGER: DataType = { kind: 'decimal', precision: 19, scale: 0 };

/** Past this scale a cast writes small decimals with an exponent, unless ANSI mode is on. */
const LARGEST_PLAIN_SCALE = 6;

/** A slot lists up to this many literals. Merging longer lists would be quadratic. */
const MOST_LITERALS = 64;

/** The type that holds the values of both, or nothing if they differ in JavaScript. */
export function commonType(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === 'null') return b;
  if (b.kind === 'null') return a;
  if (jsTypeOf(a) !== jsTypeOf(b)) return undefined;

  if (a.kind === 'array' && b.kind === 'array') {
    const element = commonSlot(a.element, b.element);
    return element && arrayType(element);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const key = commonType(a.key, b.key);
    const value = commonSlot(a.value, b.value);
    return key && value && mapType(key, value);
  }
  if (a.kind === 'struct' && b.kind === 'struct') return commonStruct(a, b);
  if (sqlType(a) === sqlType(b)) return a;

  if (isInteger(a) && isInteger(b)) {
    return INTEGERS.indexOf(a.kind) > INTEGERS.indexOf(b.kind) ? a : b;
  }
  if (isWideInteger(a) && isInteger(b)) return commonType(a, ANY_INTEGER);
  if (isInteger(a) && isWideInteger(b)) return commonType(ANY_INTEGER, b);
  if (a.kind === 'decimal' && b.kind === 'decimal') {
    const scale = Math.max(a.scale, b.scale);
    const precision = scale + Math.max(a.precision - a.scale, b.precision - b.scale);
    if (precision <= MOST_DECIMAL_DIGITS) return { kind: 'decimal', precision, scale };
  }
  const widest: Partial<Record<string, DataType>> = {
    number: types.double,
    string: types.string,
    Date: types.timestamp,
  };
  return widest[jsTypeOf(a)];
}

/** The slot that holds all of these, or nothing if they differ in JavaScript. */
export function commonSlotOf(slots: readonly ValueSlot[]): ValueSlot | undefined {
  return slots.reduce<ValueSlot | undefined>((all, slot) => all && commonSlot(all, slot), {
    type: types.null,
    nullable: false,
  });
}

/** The slot that holds both. Literals take the type of a computed value if they all fit it. */
export function commonSlot(a: ValueSlot, b: ValueSlot): ValueSlot | undefined {
  const [ofA, ofB] = [literalsOf(a), literalsOf(b)];
  const [computed, beside] = ofA ? [b, ofB ? undefined : ofA] : [a, ofB];
  const common = commonType(a.type, b.type);
  if (!common) return undefined;
  const allFit = beside?.length && beside.every(literal => fits(literal, computed.type));
  const all = ofA && ofB && [...ofA, ...ofB.filter(x => !ofA.some(y => Object.is(x, y)))];
  return slotOf({
    type: allFit ? computed.type : common,
    nullable: a.nullable || b.nullable,
    isOptional: a.isOptional ?? b.isOptional,
    isReordered: a.isReordered ?? b.isReordered,
    absence: eitherAbsence('unknown', a, b),
    literals: all && all.length <= MOST_LITERALS ? all : undefined,
  });
}

function commonStruct(a: StructType, b: StructType): StructType | undefined {
  if (a.fields.length !== b.fields.length || a.tuple !== b.tuple) return undefined;
  const order = a.fields.some(({ property }, index) => property !== b.fields[index]?.property)
    ? { isReordered: true }
    : {};
  const fields = a.fields.map(field => {
    const other = b.fields.find(({ property }) => property === field.property);
    const slot = other && commonSlot(field, other);
    return slot && { name: field.name, property: field.property, ...slot, ...order };
  });
  const columns = (a.columns ?? b.columns) && [...new Set([a, b].flatMap(columnsOf))];
  return fields.every(field => field !== undefined)
    ? { ...a, fields, columns, ...commonSample(a, b) }
    : undefined;
}

/** The same JavaScript value in a type that `commonType` or `commonSlot` gave. */
export function convert(value: Expression, to: DataType): Expression {
  if (value.type.kind === 'string' && to.kind === 'string') return value;
  const result = keepingHalves([value], (source: Expression) => {
    const converted = mapScalars(source, to, convertScalar);
    if (converted === source.sql) return { ...source, type: to };
    const isNumber = jsTypeOf(to) === 'number' && source.type.kind !== 'null';
    return {
      ...expression(converted, to, source.nullable),
      constant: source.constant,
      literals: source.literals,
      bounds: isNumber
        ? boundsOf(isInteger(to) || isWideInteger(to) ? source : checkSafe(source))
        : undefined,
    };
  });
  return value.absence ? { ...result, absence: value.absence } : result;
}

/** A number as a DOUBLE. A whole number beyond 2^53 raises `UNSAFE_INTEGER`. */
export function toDouble(value: Expression): Expression {
  return convert(value, types.double);
}

export function castSql(value: SqlPart, to: DataType): Sql {
  return sql`CAST(${value} AS ${raw(sqlType(to))})`;
}

function convertScalar(value: Expression, to: DataType): Sql {
  const from = value.type;
  if (sqlType(from) === sqlType(to)) return value.sql;
  if (from.kind === 'null') return castSql(value, to);
  if (jsTypeOf(from) !== jsTypeOf(to)) decline('values of different types');

  const known = value.constant?.value;
  if (typeof known === 'number' && to.kind === 'double') return doubleSql(known);
  if (typeof known === 'number' && isInteger(to)) return integerSql(known, to);
  if (to.kind === 'timestamp') return timestampSql(value);
  if (jsTypeOf(to) === 'Date') {
    return known instanceof Date ? dateSql(known.getTime(), to) : fromTimestampSql(value, to);
  }
  if (from.kind === 'decimalString' && from.scale > LARGEST_PLAIN_SCALE) {
    return sql`format_number(${value}, ${quoted(`0.${'0'.repeat(from.scale)}`)})`;
  }
  return castSql(isWideInteger(to) ? value : checkSafe(value), to);
}
