/** `dates.format` and `dates.parse` in SQL. Spark's own functions depend on the session's settings. */
import { callSql, infix, joinSql, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { DateField, Token } from '../../calendar/pattern.js';
import { abbreviated, DAY_NAMES, MONTH_NAMES } from '../../calendar/pattern.js';
import { parsingPatternOf, patternOf } from '../../calendar/pattern.js';
import { expression, type Expression } from '../../ir/expression.js';
import { caseSql, derived, nullIfAnyNull, quoted } from '../../primitives/build.js';
import { timeOf } from '../../primitives/time.js';
import { clockSql, instantSql, wallOf, type Wall } from './wall.js';

const HOUR = 3_600_000;
const MINUTE = 60_000;

export function formatDate(date: Expression, pattern: string, zone: string): Expression {
  const wall = wallOf(date, zone);
  const offset = infix`${wall.millis} - ${timeOf(date)}`;
  const pieces = patternOf(pattern).parts.map(part =>
    typeof part === 'string' ? quoted(part) : written(part, wall, offset),
  );
  const text = pieces.length > 0 ? callSql('concat', pieces) : quoted('');
  return nullIfAnyNull([date], derived(text, types.string, []));
}

const padded = (value: Sql, width: number): Sql =>
  width === 1 ? sql`string(${value})` : sql`lpad(string(${value}), ${width}, '0')`;

function written({ field, letters }: Token, wall: Wall, offset: Sql): Sql {
  const { day } = wall;
  const width = letters.length;
  const hour = clockSql(wall, HOUR, 24);
  const named = (names: readonly string[], position: Sql): Sql =>
    callSql('elt', [position, ...(width === 3 ? abbreviated(names) : names).map(quoted)]);
  switch (field) {
    case 'year': {
      const year = sql`year(${day})`;
      if (width === 2) return padded(infix`abs(${year}) % 100`, 2);
      return sql`IF(${year} >= 1000, string(${year}), format_string('%04d', ${year}))`;
    }
    case 'month':
      return width > 2 ? named(MONTH_NAMES, sql`month(${day})`) : padded(sql`month(${day})`, width);
    case 'day':
      return padded(sql`day(${day})`, width);
    case 'weekday':
      return named(DAY_NAMES, sql`dayofweek(${day})`);
    case 'hour':
      return padded(hour, width);
    case 'hour12':
      return padded(infix`(${hour} + 11) % 12 + 1`, width);
    case 'halfDay':
      return sql`IF(${hour} < 12, 'AM', 'PM')`;
    case 'minute':
      return padded(clockSql(wall, MINUTE, 60), width);
    case 'second':
      return padded(clockSql(wall, 1000, 60), width);
    case 'fraction':
      return sql`rpad(${padded(clockSql(wall, 1, 1000), 3)}, ${width}, '0')`;
    case 'offset': {
      const minutes = infix`abs(${offset}) DIV ${MINUTE}`;
      const text = callSql('concat', [
        sql`IF(${offset} < 0, '-', '+')`,
        padded(infix`${minutes} DIV 60`, 2),
        quoted(letters === 'XXX' ? ':' : ''),
        padded(infix`${minutes} % 60`, 2),
      ]);
      return letters === 'XXX' ? sql`IF(${offset} = 0, 'Z', ${text})` : text;
    }
  }
}

/** The milliseconds that one of each field of the clock is worth. */
const WEIGHTS: Partial<Record<DateField, number>> = {
  hour: HOUR,
  hour12: HOUR,
  halfDay: 12 * HOUR,
  minute: MINUTE,
  second: 1000,
  fraction: 1,
  offset: -MINUTE,
};

/** A DATE where the pattern has no time of day and the zone is UTC, and otherwise a TIMESTAMP. */
export function parseDate(text: Expression, pattern: string, zone: string): Expression {
  const { tokens, regExp } = parsingPatternOf(pattern);
  const whole = quoted(`\\A(?:${regExp})\\z`);
  const values = new Map(
    tokens.map((token, index) => [
      token.field,
      read(token, sql`regexp_extract(${text}, ${whole}, ${index + 1})`),
    ]),
  );
  const valueOf = (field: DateField): Sql => values.get(field) ?? sql`1`;
  // Where the text does not match, each group is empty and each number null.
  const first = sql`make_date(${valueOf('year')}, ${valueOf('month')}, 1)`;
  const counted = sql`date_add(${first}, ${valueOf('day')} - 1)`;
  const day = caseSql([[infix`day(${counted}) = ${valueOf('day')}`, counted]]);

  const clock = [...values].flatMap(([field, value]) => {
    const weight = WEIGHTS[field];
    return weight === undefined ? [] : [infix`${value} * ${weight}`];
  });
  if (clock.length === 0 && zone === 'UTC') return expression(day, types.date, true);
  const sinceMidnight = clock.length > 0 ? joinSql('+', clock) : sql`0`;
  const instant = instantSql(day, sinceMidnight, values.has('offset') ? 'UTC' : zone);
  return expression(instant, types.timestamp, true);
}

const number = (digits: Sql): Sql => sql`try_cast(${digits} AS INT)`;

function read({ field, letters }: Token, text: Sql): Sql {
  if (letters === 'yy') return infix`2000 + ${number(text)}`;
  if (letters.startsWith('MMM')) {
    const names = quoted(abbreviated(MONTH_NAMES).join().toLowerCase());
    return sql`nullif(find_in_set(lower(left(${text}, 3)), ${names}), 0)`;
  }
  if (field === 'hour12') return infix`${number(text)} % 12`;
  if (field === 'halfDay') return sql`IF(lower(${text}) = 'pm', 1, 0)`;
  if (field === 'fraction') return number(sql`left(${text}, 3)`);
  if (field !== 'offset') return number(text);
  const minutes = infix`${number(sql`substr(${text}, 2, 2)`)} * 60 + ${number(sql`right(${text}, 2)`)}`;
  return sql`IF(${text} = 'Z', 0, IF(startswith(${text}, '-'), -1, 1) * ${minutes})`;
}
