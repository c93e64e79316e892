/** The functions of `dates` in SQL. `calendar/` has the same in JavaScript. */
import { callSql, infix, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import { CLOCK_UNITS, MOST_DAYS, MOST_MONTHS, tooMany, unitOf } from '../../calendar/arithmetic.js';
import { canonicalZone } from '../../calendar/zones.js';
import { absenceOf, mayBeNullish, type Condition } from '../../ir/absence.js';
import type { Expression } from '../../ir/expression.js';
import type { Operand } from '../../ir/operand.js';
import { withAbsence } from '../../primitives/absence.js';
import { boundedInt, boundsOf, isWithin, wholeOf } from '../../primitives/bounds.js';
import { caseSql, derived, quoted } from '../../primitives/build.js';
import { conjunction, disjunction, whenPresent } from '../../primitives/conditions.js';
import { castSql, toDouble } from '../../primitives/convert.js';
import { throwSql } from '../../primitives/failure.js';
import { knownText } from '../../primitives/scalar.js';
import type { BuiltIn, BuiltIns, Parameter } from '../../primitives/signature.js';
import { date, takes, unconvertedNumber, unconvertedText } from '../../primitives/signature.js';
import { fromTimestampSql, timeOf } from '../../primitives/time.js';
import { formatDate, parseDate } from './text.js';
import { instantSql, wallOf } from './wall.js';

/** More days than lie between any two Dates. */
const DAYS = { min: -200_000_000, max: 200_000_000 };

const fixedText: Parameter<string> = operand => {
  const value = operand?.kind === 'expression' ? knownText(operand) : undefined;
  return value === undefined ? undefined : { value };
};

const zone: Parameter<string> = (operand, settings) => {
  const isLeftOut =
    !operand ||
    (operand.kind === 'expression' && operand.constant && operand.constant.value === undefined);
  const name = isLeftOut ? 'UTC' : fixedText(operand, settings)?.value;
  return name === undefined ? undefined : { value: canonicalZone(name) };
};

/** A TIMESTAMP as the kind of column that it was worked out from. */
function like(original: Expression, instant: Sql, operands: readonly Expression[]): Expression {
  const result = derived(instant, types.timestamp, operands);
  const { type } = original;
  if (type.kind !== 'timestampNtz') return result;
  return derived(fromTimestampSql(result, type), type, operands);
}

interface Move {
  readonly day: (day: Sql) => Sql;
  readonly keepsClock: boolean;
  readonly by?: Expression;
}

/** Takes a date to another day of a zone's calendar. */
function moved(value: Expression, timeZone: string, { day, keepsClock, by }: Move): Expression {
  const wall = wallOf(value, timeZone);
  const operands = by ? [value, by] : [value];
  if (value.type.kind === 'date' && timeZone === 'UTC') {
    return derived(day(wall.day), types.date, operands);
  }
  const sinceMidnight = keepsClock ? sql`pmod(${wall.millis}, 86400000)` : sql`0`;
  return like(value, instantSql(day(wall.day), sinceMidnight, timeZone), operands);
}

const adding = (name: string, most: number): BuiltIn =>
  takes([date, unconvertedNumber, zone], (value, by, timeZone) => {
    const count = wholeOf(by) ?? toDouble(by);
    const whole = castSql(count, types.int);
    const checked = isWithin(boundsOf(count), { min: -most, max: most })
      ? whole
      : caseSql(
          [[infix`${count} NOT BETWEEN ${-most} AND ${most}`, throwSql(tooMany(most))]],
          whole,
        );
    const day = (from: Sql): Sql => callSql(name, [from, checked]);
    return moved(value, timeZone, { day, keepsClock: true, by });
  });

function startOf(value: Expression, name: string, timeZone: string): Expression {
  const unit = unitOf(name);
  const length = CLOCK_UNITS[unit];
  if (length === undefined) {
    const day = (from: Sql): Sql => (unit === 'day' ? from : sql`trunc(${from}, ${quoted(unit)})`);
    return moved(value, timeZone, { day, keepsClock: false });
  }
  if (value.type.kind === 'date' && timeZone === 'UTC')
    return derived(value.sql, value.type, [value]);
  const past = sql`pmod(${wallOf(value, timeZone).millis}, ${length})`;
  return like(value, sql`timestamp_millis(${timeOf(value)} - ${past})`, [value]);
}

const functions: BuiltIns = {
  parse: takes([unconvertedText, fixedText, zone], parseDate),
  format: takes([date, fixedText, zone], formatDate),
  addDays: adding('date_add', MOST_DAYS),
  addMonths: adding('add_months', MOST_MONTHS),
  daysBetween: takes([date, date, zone], (from, to, timeZone) => {
    const [start, end] = [wallOf(from, timeZone), wallOf(to, timeZone)];
    return boundedInt(sql`datediff(${end.day}, ${start.day})`, DAYS, [from, to]);
  }),
  startOf: takes([date, fixedText, zone], startOf),
  isoWeek: takes([date, zone], (value, timeZone) =>
    boundedInt(sql`weekofyear(${wallOf(value, timeZone).day})`, { min: 1, max: 53 }, [value]),
  ),
  isoWeekYear: takes([date, zone], (value, timeZone) => {
    const year = sql`extract(YEAROFWEEK FROM ${wallOf(value, timeZone).day})`;
    return boundedInt(year, { min: -300_000, max: 300_000 }, [value]);
  }),
};

function whenNotMissing(operand: Operand): Condition {
  if (operand.kind !== 'expression') return true;
  const { isNull, isUndefined } = absenceOf(operand);
  return disjunction(whenPresent(operand), disjunction(isNull, isUndefined));
}

/** A NULL result is JavaScript's `null`, unless it comes from a row's missing value. */
function givingNull(name: string, builtIn: BuiltIn): BuiltIn {
  return (given, settings) => {
    const zoneAt = name.startsWith('iso') ? 1 : 2;
    const operands = given.toSpliced(zoneAt, 1);
    const result = builtIn(given, settings);
    // Only `parse` makes a null of its own.
    const isGivenNull = operands.some(each => each.kind === 'expression' && mayBeNullish(each));
    if (name !== 'parse' && !isGivenNull) return result;
    const isNull = operands.map(whenNotMissing).reduce(conjunction, true);
    return result && withAbsence(result, { isNull, isUndefined: false });
  };
}

export const dateFunctions: BuiltIns = Object.fromEntries(
  Object.entries(functions).map(([name, builtIn]) => [`dates.${name}`, givingNull(name, builtIn)]),
);
