import { TypesparkError } from '../../../errors/typespark-error.js';
import { expression, type Bounds, type Expression } from '../../../expressions/ir/expression.js';
import { mayBeNaN } from '../../../expressions/primitives/bounds.js';
import { allOf, caseSql, isNotNullSql } from '../../../expressions/primitives/build.js';
import { toDouble } from '../../../expressions/primitives/convert.js';
import { failure } from '../../../expressions/primitives/failure.js';
import { doubleSql } from '../../../expressions/primitives/literal-sql.js';
import { filterSql } from '../../../expressions/primitives/logic.js';
import { callSql, infix, raw, sealed, sql, type Sql, type SqlPart } from '../../../sql/sql.js';
import { isInteger, jsTypeOf, types } from '../../../types/data-type.js';

/** Calls one of Spark's aggregate functions, over a group or over a window. */
export type Over = (name: string, ...args: SqlPart[]) => Sql;

/** Over the rows of a group, or those of them that pass a filter. */
export function overGroup(filter?: Expression): Over {
  return (name, ...args) => {
    const call = sealed(callSql(name, args));
    return filter ? sealed(sql`${call} FILTER (WHERE ${filterSql(filter)})`) : call;
  };
}

export interface Aggregated extends Expression {
  /** For a count of distinct values, the value, since there is more than one way to count those. */
  readonly distinctOf?: Expression;
}

export type Aggregate = (value: Expression, over: Over) => Aggregated;

/** A DECIMAL sum has ten more digits than what it adds, up to 38. */
const WIDEST_SAFE_DECIMAL = 28;

const OVERFLOW = failure(
  'UNSAFE_INTEGER',
  'A sum is too large for its type. Convert its values with Number() to add them as doubles.',
);

/** More rows than any table has, and few enough that arithmetic on a count needs no check. */
const COUNT: Bounds = { min: 0, max: 2 ** 48 };

const sum: Aggregate = (value, over) => {
  const { type } = value;
  const total = (operand: SqlPart, mayOverflow: boolean): Sql =>
    mayOverflow
      ? sql`IF(${over('count', operand)} = 0, 0, coalesce(${over('try_sum', operand)}, ${OVERFLOW}))`
      : sql`coalesce(${over('sum', operand)}, 0)`;

  if (type.kind === 'decimal' || type.kind === 'decimalString') {
    const precision = Math.min(38, type.precision + 10);
    const exact = total(value, type.precision > WIDEST_SAFE_DECIMAL);
    return expression(
      sql`CAST(${exact} AS DECIMAL(${precision}, ${type.scale}))`,
      { ...type, precision },
      false,
    );
  }
  if (type.kind === 'bigint') return expression(total(value, true), type, false);
  if (isInteger(type)) return expression(total(value, type.kind === 'long'), types.long, false);
  return expression(total(numeric(value, 'sum'), false), types.double, false);
};

const average: Aggregate = (value, over) =>
  expression(over('avg', numeric(value, 'average')), types.double, true);

const max: Aggregate = (value, over) => expression(over('max', value), value.type, true);

const min: Aggregate = (value, over) => {
  const least = over('min', value);
  if (value.type.kind !== 'double' && value.type.kind !== 'float') {
    return expression(least, value.type, true);
  }
  // To Spark NaN is the greatest number, so only `max` agrees with `Math` unaided.
  const greatest = over('max', value);
  return expression(sql`IF(isnan(${greatest}), ${greatest}, ${least})`, value.type, true);
};

/** Null counts as one value, as it does in a `Set`. */
export function countDistinct(value: Expression, filter: Expression | undefined): Aggregated {
  const over = overGroup(filter);
  const distinct = over('count', sealed(sql`DISTINCT ${value}`));
  const hasNull = sql`IF(${over('count', value)} < ${over('count', raw('*'))}, 1, 0)`;
  const total = value.nullable ? infix`${distinct} + ${hasNull}` : distinct;
  const counted = { ...expression(total, types.long, false), bounds: COUNT };
  return filter ? counted : { ...counted, distinctOf: value };
}

/** Whether a test holds of any row. */
export function some(test: Expression, over: Over): Expression {
  return expression(infix`${count(test, over)} > 0`, types.boolean, false);
}

/** A statistic of a sample, which is null for fewer than two values. */
const spread =
  (name: string, method: string): Aggregate =>
  (value, over) =>
    expression(over(name, numeric(value, method)), types.double, true);

/** Exact, and interpolated between the two nearest values. One NaN makes it NaN. */
export function percentile(
  value: Expression,
  fraction: number,
  over: Over,
  method: string,
): Expression {
  const number = numeric(value, method);
  // Adding 0 turns -0 into 0. Spark miscounts where it has both.
  const found = over('percentile', infix`${number} + 0D`, doubleSql(fraction));
  const greatest = over('max', number);
  const result = mayBeNaN(number) ? sql`IF(isnan(${greatest}), ${greatest}, ${found})` : found;
  return expression(result, types.double, true);
}

/**
 * Pearson's, of the rows that have both values. Where one never changes, Spark's `corr` fails in
 * ANSI mode, or else divides one rounding error by another and gives any number at all.
 */
export function correlation(a: Expression, b: Expression, over: Over): Expression {
  const [x, y] = [numeric(a, 'correlation'), numeric(b, 'correlation')];
  const changes = (value: Expression, other: Expression): Sql => {
    const paired = other.nullable ? caseSql([[isNotNullSql(other), value]]) : value;
    return infix`${over('min', paired)} < ${over('max', paired)}`;
  };
  const spreads = sql`sqrt(${over('regr_sxx', x, y)} * ${over('regr_syy', x, y)})`;
  const ratio = sql`try_divide(${over('regr_sxy', x, y)}, ${spreads})`;
  return expression(caseSql([[allOf([changes(x, y), changes(y, x)]), ratio]]), types.double, true);
}

export function count(predicate: Expression | undefined, over: Over): Expression {
  const counted = predicate ? callSql('IF', [filterSql(predicate), 1, raw('NULL')]) : raw('*');
  return { ...expression(over('count', counted), types.long, false), bounds: COUNT };
}

/** What groups and windows both offer over a value of each row. Nulls are passed over. */
export const aggregates = {
  sum,
  average,
  min,
  max,
  stddev: spread('stddev_samp', 'stddev'),
  variance: spread('var_samp', 'variance'),
} as const;

function numeric(value: Expression, method: string): Expression {
  const type = jsTypeOf(value.type);
  if (type === 'number' || type === 'null') return toDouble(value);
  throw new TypesparkError(
    'TYPE_MISMATCH',
    `\`${method}\` needs numbers, but its function gives ${type} values. Convert them with Number().`,
  );
}
