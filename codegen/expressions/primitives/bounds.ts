import { infix, type Sql } from '../../sql/sql.js';
import { isInteger, isWideInteger, types, type DataType } from '../../types/data-type.js';
import { expression, type Bounds, type Expression } from '../ir/expression.js';
import { caseSql, derived } from './build.js';
import { failure } from './failure.js';
import { columnNameOf } from './map-scalars.js';

const signed = (bits: number): Bounds => ({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });

export const INT = signed(32);
export const SAFE: Bounds = { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };

/** The bounds of a length. V8 holds no longer string, and sums of a few such lengths fit an INT. */
export const LENGTH: Bounds = { min: 0, max: 2 ** 29 };

/** The bounds of a search's result, which is -1 when nothing is found. */
export const FOUND_AT: Bounds = { ...LENGTH, min: -1 };

const INTEGER_BOUNDS: Partial<Record<DataType['kind'], Bounds>> = {
  byte: signed(8),
  short: signed(16),
  int: INT,
  long: signed(64),
  bigint: signed(64),
};

/** What is known of a number, or nothing if it may be NaN or infinite. */
export function boundsOf({ bounds, constant, type }: Expression): Bounds | undefined {
  if (typeof constant?.value === 'number') {
    return between([constant.value], Object.is(constant.value, -0));
  }
  if (bounds) return bounds;
  if (type.kind !== 'decimal') return INTEGER_BOUNDS[type.kind];
  const limit = Number(`1e${type.precision - type.scale}`);
  return { min: -limit, max: limit };
}

/** The bounds that hold these values, if they are finite. */
export function between(values: readonly number[], negativeZero = false): Bounds | undefined {
  if (!values.every(Number.isFinite)) return undefined;
  return { min: Math.min(...values), max: Math.max(...values), negativeZero };
}

/** The bounds of a value that is one of these. */
export function eitherBounds(values: readonly Expression[]): Bounds | undefined {
  const all = values.filter(value => value.type.kind !== 'null').map(boundsOf);
  if (all.length === 0 || !all.every(bounds => bounds !== undefined)) return undefined;
  return between(
    all.flatMap(({ min, max }) => [min, max]),
    all.some(bounds => bounds.negativeZero),
  );
}

export function isWithin(inner: Bounds | undefined, outer: Bounds): boolean {
  return inner !== undefined && inner.min >= outer.min && inner.max <= outer.max;
}

export function mayBeZero(value: Expression): boolean {
  if (typeof value.constant?.value === 'number') return value.constant.value === 0;
  const bounds = boundsOf(value);
  return !bounds || (bounds.min <= 0 && bounds.max >= 0);
}

export function mayBeNaN(value: Expression): boolean {
  const known = value.constant?.value;
  if (typeof known === 'number') return Number.isNaN(known);
  return (value.type.kind === 'double' || value.type.kind === 'float') && !value.bounds;
}

/** A number as an integer type, where that loses at most the sign of a zero. */
export function wholeOf(value: Expression): Expression | undefined {
  return isInteger(value.type) ? value : value.whole;
}

/** An INT that SQL keeps within these bounds. */
export function boundedInt(
  value: Sql,
  bounds: Bounds,
  operands: readonly Expression[],
): Expression {
  return { ...derived(value, types.int, operands), bounds };
}

/** The same number, but a whole one that a JavaScript number would round is an error. */
export function checkSafe(value: Expression): Expression {
  const isLong = value.type.kind === 'long';
  if (!(isLong || isWideInteger(value.type)) || isWithin(boundsOf(value), SAFE)) return value;
  const origin = columnNameOf(value);
  const subject = origin === undefined ? 'A whole number' : `A value of \`${origin}\``;
  const exact = isLong ? 't.bigint' : 't.bigint or t.decimalString';
  const unsafe = failure('UNSAFE_INTEGER', `${subject} is beyond 2^53. Read it with ${exact}.`);
  const outside = infix`${value} NOT BETWEEN ${SAFE.min} AND ${SAFE.max}`;
  const checked = caseSql([[outside, unsafe]], value.sql);
  return { ...expression(checked, value.type, value.nullable), bounds: SAFE };
}
