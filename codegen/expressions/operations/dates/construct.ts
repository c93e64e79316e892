import { infix, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Bounds, Expression } from '../../ir/expression.js';
import { boundedInt, boundsOf, isWithin, wholeOf } from '../../primitives/bounds.js';
import { caseSql, derived, quoted } from '../../primitives/build.js';
import { castSql, toDouble } from '../../primitives/convert.js';
import { doubleSql, MILLIS_PER_DAY } from '../../primitives/literal-sql.js';
import { invalidDateSql, knownNumber, literal } from '../../primitives/scalar.js';
import { fromTimestampSql, timeOf, VALID_TIME } from '../../primitives/time.js';
import { add, multiply, subtract } from '../numbers/arithmetic.js';
import { roundTo } from '../numbers/rounding.js';

/** More months from 1970 than any valid Date, and few enough for a DATE. */
const MONTHS: Bounds = { min: -4_000_000, max: 4_000_000 };

const MILLIS_PER_UNIT = [3_600_000, 60_000, 1000, 1];

type Step = (truncated: Sql) => Sql;

/** A step on a number as a BIGINT, or `otherwise` for a number beyond these limits. */
function guarded(value: Expression, limits: Bounds, step: Step, otherwise: Sql): Sql {
  const subject = wholeOf(value) ?? toDouble(value);
  const inside = step(subject.type.kind === 'long' ? subject.sql : castSql(subject, types.long));
  if (isWithin(boundsOf(subject), limits)) return inside;
  const isOutside = infix`${subject} NOT BETWEEN ${limits.min} AND ${limits.max}`;
  return caseSql([[isOutside, otherwise]], inside);
}

/** A step from one BIGINT to another, or NaN beyond the limits. `spread` maps the bounds. */
function orNaN(
  value: Expression,
  limits: Bounds,
  step: Step = long => long,
  spread: (bounds: Bounds) => Bounds = bounds => bounds,
): Expression {
  const bounds = boundsOf(value);
  const nan = doubleSql(NaN);
  if (!bounds || !isWithin(bounds, limits)) {
    const double = guarded(value, limits, long => castSql(step(long), types.double), nan);
    return derived(double, types.double, [value]);
  }
  const whole = { min: Math.floor(bounds.min), max: Math.ceil(bounds.max) };
  return {
    ...derived(guarded(value, limits, step, nan), types.long, [value]),
    bounds: spread(whole),
  };
}

/** A number as the time of a Date: truncated, and NaN when no Date has it. */
function clip(millis: Expression): Expression {
  return orNaN(millis, VALID_TIME);
}

/** `new Date(millis)`. */
export function dateAt(millis: Expression): Expression {
  const known = knownNumber(millis);
  if (known !== undefined) return literal(new Date(known));
  const date = guarded(
    millis,
    VALID_TIME,
    long => sql`timestamp_millis(${long})`,
    invalidDateSql(),
  );
  return { ...derived(date, types.timestamp, [millis]), time: clip(millis) };
}

/** `new Date(date)`, which has the type of the original and none of its microseconds. */
export function copyOfDate(date: Expression): Expression {
  const { type } = date;
  if (type.kind === 'date' || date.time || date.constant) return date;
  const time = timeOf(date);
  const whole = derived(sql`timestamp_millis(${time})`, types.timestamp, [date]);
  const copy = type.kind === 'timestamp' ? whole.sql : fromTimestampSql(whole, type);
  return { ...derived(copy, type, [date]), time, column: date.column };
}

/** The years 0 to 99 stand for 1900 to 1999. */
function fullYear(year: Expression): Expression {
  const known = knownNumber(year);
  if (known !== undefined) return literal(known >= 0 && known <= 99 ? known + 1900 : known);
  const century = caseSql([[infix`${year} BETWEEN 0 AND 99`, 1900]], sql`0`);
  return add(year, boundedInt(century, { min: 0, max: 1900 }, []));
}

/** The milliseconds since 1970 that a year, a month and so on make, before they are clipped. */
function wallTime(fields: readonly Expression[]): Expression | undefined {
  const [year, month = literal(0), day = literal(1), ...clock] = fields.map(field =>
    roundTo('trunc', field),
  );
  if (!year || clock.length > MILLIS_PER_UNIT.length) return undefined;

  const firstDay = orNaN(
    add(multiply(subtract(fullYear(year), literal(1970)), literal(12)), month),
    MONTHS,
    months => sql`bigint(unix_date(add_months(DATE '1970-01-01', int(${months}))))`,
    ({ min, max }) => ({ min: Math.min(min, 0) * 31, max: Math.max(max, 0) * 31 }),
  );
  const midnight = multiply(add(firstDay, subtract(day, literal(1))), literal(MILLIS_PER_DAY));
  const parts = clock.map((field, index) => multiply(field, literal(MILLIS_PER_UNIT[index] ?? 1)));
  return parts.length > 0 ? add(midnight, parts.reduce(add)) : midnight;
}

/** `Date.UTC(year, month, …)`. */
export function utcTime(fields: readonly Expression[]): Expression | undefined {
  const wall = wallTime(fields);
  return wall && clip(wall);
}

/** `new Date(year, month, …)`, in a time zone. */
export function localDate(fields: readonly Expression[], timeZone: string): Expression | undefined {
  const wall = wallTime(fields);
  const toUtc: Step = long =>
    sql`unix_millis(to_utc_timestamp(timestamp_millis(${long}), ${quoted(timeZone)}))`;
  const byADay = ({ min, max }: Bounds): Bounds => ({
    min: min - MILLIS_PER_DAY,
    max: max + MILLIS_PER_DAY,
  });
  return wall && dateAt(orNaN(wall, VALID_TIME, toUtc, byADay));
}
