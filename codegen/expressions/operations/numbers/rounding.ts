import { infix, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { between, boundsOf, INT, isWithin, SAFE, wholeOf } from '../../primitives/bounds.js';
import { caseSql, derived, type Branch } from '../../primitives/build.js';
import { castSql, toDouble } from '../../primitives/convert.js';
import { knownNumber, literal } from '../../primitives/scalar.js';

type Mode = 'floor' | 'ceil' | 'round' | 'trunc';

/**
 * Spark's `floor`, `ceil` and `round` lose NaN, the infinities and -0. `rint` keeps them, so each
 * mode is `rint` with a correction for where it went the other way.
 */
const CORRECTIONS: Record<Mode, (value: Sql, nearest: Sql) => Branch> = {
  floor: (value, nearest) => [infix`${nearest} > ${value}`, infix`${nearest} - 1`],
  // Negated twice, so that -0.7 gives -0.
  ceil: (value, nearest) => [infix`${nearest} < ${value}`, infix`-(-1 - ${nearest})`],
  round: (value, nearest) => [infix`${value} - ${nearest} = 0.5D`, infix`${nearest} + 1`],
  trunc: (value, nearest) => [
    infix`abs(${nearest}) > abs(${value})`,
    infix`signum(${value}) * (abs(${nearest}) - 1)`,
  ],
};

/** `Math.floor` and its like. The result is an integer type where bounds allow. */
export function roundTo(mode: Mode, value: Expression): Expression {
  if (wholeOf(value)) return value;
  const constant = knownNumber(value);
  if (constant !== undefined) return literal(Math[mode](constant));
  const double = toDouble(value);
  const nearest = sql`rint(${double})`;
  const rounded = caseSql([CORRECTIONS[mode](double.sql, nearest)], nearest);
  const known = boundsOf(double);
  const negativeZero = known?.negativeZero === true || (mode !== 'floor' && (known?.min ?? 0) < 0);
  const bounds = known && between([Math.floor(known.min), Math.ceil(known.max)], negativeZero);
  const result = { ...derived(rounded, types.double, [value]), bounds };
  if (!bounds || !isWithin(bounds, SAFE)) return result;

  const type = isWithin(bounds, INT) ? types.int : types.long;
  const integral = {
    floor: sql`floor(${double})`,
    ceil: sql`ceil(${double})`,
    round: rounded,
    trunc: double,
  };
  const whole = {
    ...derived(castSql(integral[mode], type), type, [value]),
    bounds: { min: bounds.min, max: bounds.max },
  };
  return negativeZero ? { ...result, whole } : whole;
}
