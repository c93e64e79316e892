import { callSql, infix, lambdaSql, sql, type Sql } from '../../../sql/sql.js';
import { isWideInteger, types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { wholeOf } from '../../primitives/bounds.js';
import { allOf, caseSql, derived, isNotNullSql, quoted } from '../../primitives/build.js';
import { castSql, toDouble } from '../../primitives/convert.js';
import { doubleSql } from '../../primitives/literal-sql.js';

/** Room for the 17 digits of a number just above 1e-6. */
const PLAIN_FORMAT = `0.${'#'.repeat(22)}`;

/** Every number of up to 15 digits is the shortest form of its double. */
const SHORT_DECIMAL = { precision: 15, scale: 6 };

/**
 * `String(number)`. From 1e-6 to 2^53 Java's digits are the shortest, as JavaScript's are. Outside
 * that range Java 17 may write more than are needed, so shorter forms are tried first.
 */
export function numberText(value: Expression): Expression {
  const text = (digits: Sql): Expression => derived(digits, types.string, [value]);
  const whole = isWideInteger(value.type) ? value : wholeOf(value);
  if (whole) return text(castSql(whole, types.string));

  const { type } = value;
  if (
    type.kind === 'decimal' &&
    type.precision <= SHORT_DECIMAL.precision &&
    type.scale <= SHORT_DECIMAL.scale
  ) {
    return text(sql`format_number(${value}, ${quoted(PLAIN_FORMAT)})`);
  }

  const x = toDouble(value).sql;
  const isBetween = (min: number, max: number): Sql =>
    allOf([infix`abs(${x}) >= ${doubleSql(min)}`, infix`abs(${x}) < ${doubleSql(max)}`]);
  const firstExact = (forms: Sql): Sql =>
    sql`get(filter(${forms}, ${lambdaSql(1, form => infix`double(${form}) = ${x}`)}), 0)`;

  const rounded = [4, 3, 2, 1, 0].map(zeros => sql`bround(bigint(${x}), ${-zeros})`);
  const withDigits = lambdaSql(1, digits => sql`format_string(concat('%.', ${digits}, 'e'), ${x})`);
  const scientific = firstExact(sql`transform(sequence(0, 16), ${withDigits})`);
  return text(
    caseSql([
      [infix`${x} = 0`, quoted('0')],
      [isBetween(1e-6, 2 ** 53), sql`format_number(${x}, ${quoted(PLAIN_FORMAT)})`],
      [isBetween(2 ** 53, 2 ** 63), sql`string(${firstExact(callSql('array', rounded))})`],
      [isBetween(2 ** 63, 1e21), sql`string(try_cast(${scientific} AS DECIMAL(21, 0)))`],
      [isNotNullSql(x), sql`replace(${scientific}, 'e-0', 'e-')`],
    ]),
  );
}
