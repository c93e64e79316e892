import { infix, joinSql, type Sql } from '../../sql/sql.js';
import type { DataType } from '../../types/data-type.js';
import { isInteger, isPrimitive, isWideInteger, jsTypeOf, types } from '../../types/data-type.js';
import { absenceOf, type Condition, type Nullable } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { differInKind } from './absence.js';
import { mayBeNaN, wholeOf } from './bounds.js';
import { bracket, type Bracket } from './bracket.js';
import { allOf, NULL, nullIfAnyNull } from './build.js';
import { conjunction, negation, testOf, whenAbsent } from './conditions.js';
import { convert, toDouble } from './convert.js';
import { withHalves } from './halves.js';
import { isNull, logical, notNaNSql, truthy } from './logic.js';
import { certain, nullIsFalse, predicate } from './predicate.js';
import { knownText, literal } from './scalar.js';
import { timeOf } from './time.js';
import { utf16Bytes } from './units.js';

export type Ordering = '<' | '<=' | '>' | '>=';

const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** Decimals of up to this many digits all read as different numbers. */
export const DISTINCT_DIGITS = 15;

/** Declines values that JavaScript compares by identity, which no column has. */
export function requireByValue(type: DataType): void {
  const isByValue = type.kind === 'null' || isPrimitive(type) || jsTypeOf(type) === 'Date';
  if (!isByValue) decline('comparing objects by identity');
}

/** `a < b` and its like, which is NULL if either is. */
export function compareOrder(operator: Ordering, a: Expression, b: Expression): Expression {
  if (a.type.kind === 'null' || b.type.kind === 'null') return convert(NULL, types.boolean);
  if (a.constant && !b.constant) return compareOrder(MIRRORED[operator], b, a);
  const kinds = [a, b].map(side => jsTypeOf(side.type));
  if (kinds.every(kind => kind === 'string')) return orderText(operator, asString(a), asString(b));
  if (kinds.every(kind => kind === 'boolean')) return predicate(joinSql(operator, [a, b]), [a, b]);
  if (!kinds.every(kind => ['number', 'bigint', 'Date'].includes(kind))) {
    decline(`\`${operator}\` on these types`);
  }

  const [x, y] = [numeric(a), numeric(b)];
  const constant = knownNumeric(y, x);
  if (constant !== undefined) return orderByConstant(operator, stored(x), constant);

  const [left, right] = comparable(x, y);
  const [greater, lesser] = operator.startsWith('>') ? [left, right] : [right, left];
  const test = predicate(excludingNaN(joinSql(operator, [left, right]), greater), [left, right]);
  // `NULL AND false` is false, but a null operand must give null.
  return mayBeNaN(greater) ? { ...test, sql: nullIfAnyNull([lesser], test).sql } : test;
}

function orderByConstant(operator: Ordering, value: Expression, to: number | bigint): Expression {
  if (Number.isNaN(to)) return nullIfAnyNull([value], literal(false));
  const { atLeast, atMost } = bracket(value.type, to);
  const limit = operator === '<' || operator === '>=' ? atLeast : atMost;
  if (!limit) return nullIfAnyNull([value], literal(!operator.endsWith('=')));
  const test = joinSql(operator, [value, limit]);
  return predicate(operator.startsWith('>') ? excludingNaN(test, value) : test, [value]);
}

/** Spark orders by code point, which differs only between a surrogate and a unit above them. */
function orderText(operator: Ordering, a: Expression, b: Expression): Expression {
  const isCollated = 'isCollated' in a.type;
  const isLow = !isCollated && !/[\ud800-\uffff]/.test(knownText(b) ?? '\uffff');
  return predicate(joinSql(operator, isLow ? [a, b] : [utf16Bytes(a), utf16Bytes(b)]), [a, b]);
}

/** In Spark NaN equals itself and is greater than any number. */
function excludingNaN(test: Sql, value: Expression): Sql {
  return mayBeNaN(value) ? allOf([test, notNaNSql(value)]) : test;
}

/** `a === b`, or with `nanIsEqual` the equality of `includes` and of Map keys. */
export function equal(a: Expression, b: Expression, nanIsEqual = false): Expression {
  const areAbsent = whenAbsent(b.type.kind === 'null' ? b : a);
  return strictly(equalOrAbsent(a, b, nanIsEqual), a, b, areAbsent);
}

/** `a === b`, given `a == b` and, for the rows where that holds, whether both are NULL. */
export function strictly(
  loosely: Expression,
  a: Nullable,
  b: Nullable,
  areAbsent: Condition,
): Expression {
  const differ = conjunction(areAbsent, differInKind(absenceOf(a), absenceOf(b)));
  if (typeof differ === 'boolean') return differ ? literal(false) : loosely;
  return logical('&&', loosely, truthy(testOf(negation(differ))));
}

/** `a == b` for values of one type, where any NULL equals any other. */
export function equalOrAbsent(a: Expression, b: Expression, nanIsEqual = false): Expression {
  if (a.type.kind === 'null') return isNull(b);
  if (b.type.kind === 'null') return isNull(a);
  if (a.constant && !b.constant) return equalOrAbsent(b, a, nanIsEqual);
  const kind = jsTypeOf(a.type);
  if (kind !== jsTypeOf(b.type)) return logical('&&', isNull(a), isNull(b));
  requireByValue(a.type);
  if (kind === 'boolean') return same(a, b);
  if (kind === 'string') return withHalves([asString(a), asString(b)], same);

  const [x, y] = [numeric(a), numeric(b)];
  const constant = knownNumeric(y, x);
  if (constant !== undefined && !Number.isNaN(constant)) {
    const value = stored(x);
    const test = matchSql(value, bracket(value.type, constant));
    return test ? nullIsFalse(predicate(test, [value])) : literal(false);
  }
  const [left, right] = comparable(x, y);
  const test = same(left, right);
  if (nanIsEqual || !mayBeNaN(left) || !mayBeNaN(right)) return test;
  return logical('&&', test, certain(notNaNSql(left)));
}

function same(a: Expression, b: Expression): Expression {
  const plain = infix`${a} = ${b}`;
  if (!a.nullable && !b.nullable) return certain(plain);
  // What Spark sends a database for `NOT (a <=> b)` loses the nulls.
  if ('isCollated' in a.type && !b.nullable) return nullIsFalse(predicate(plain, [a]));
  const nullSafe = certain(infix`${a} <=> ${b}`);
  return a.nullable && b.nullable ? nullSafe : { ...nullSafe, whenTruthy: plain };
}

/** SQL for whether a stored value reads as the bracketed constant, unless none can. */
export function matchSql(value: Expression, { atLeast, atMost, equal }: Bracket): Sql | undefined {
  if (equal === 'none' || !atLeast || !atMost) return undefined;
  return equal === 'one'
    ? infix`${value} = ${atLeast}`
    : infix`${value} BETWEEN ${atLeast} AND ${atMost}`;
}

/** A string as a STRING, which a `decimalString` is not. */
export function asString(value: Expression): Expression {
  return convert(value, types.string);
}

/** A number or a bigint as it is, and a Date as its time. */
export function numeric(value: Expression): Expression {
  return jsTypeOf(value.type) === 'Date' ? timeOf(value) : value;
}

/** The form of a number that is nearest to a column. */
export function stored(value: Expression): Expression {
  return value.instant ?? wholeOf(value) ?? value;
}

function knownNumeric({ constant }: Expression, other: Expression): number | bigint | undefined {
  const value = constant?.value;
  if (typeof value === 'bigint' && !isIntegral(other.type)) decline('a bigint beside a fraction');
  return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
}

function isIntegral(type: DataType): boolean {
  return isInteger(type) || isWideInteger(type) || type.kind === 'bigint';
}

/** Two numbers in types that Spark compares as JavaScript compares the numbers. */
function comparable(a: Expression, b: Expression): [Expression, Expression] {
  const [x, y] = [stored(a), stored(b)];
  const both = (test: (type: DataType) => boolean): boolean => test(x.type) && test(y.type);
  if (both(type => type.kind === 'date')) return [x, y];
  if (both(type => type.kind === 'decimal' && type.precision <= DISTINCT_DIGITS)) return [x, y];
  const [i, j] = [wholeOf(a) ?? a, wholeOf(b) ?? b];
  if (isIntegral(i.type) && isIntegral(j.type)) return [i, j];
  if (a.type.kind === 'bigint' || b.type.kind === 'bigint') decline('a bigint beside a fraction');
  return [toDouble(a), toDouble(b)];
}
