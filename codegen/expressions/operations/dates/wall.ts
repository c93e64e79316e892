import { sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { quoted } from '../../primitives/build.js';
import { castSql } from '../../primitives/convert.js';
import { timestampSql } from '../../primitives/time.js';

/** What a calendar and a clock in some zone show, worked out without the session's zone. */
export interface Wall {
  readonly day: Sql;
  /** Milliseconds since that calendar's 1970. */
  readonly millis: Sql;
}

export function wallOf(value: Expression, timeZone: string): Wall {
  const isUtc = timeZone === 'UTC';
  const instant = timestampSql(value);
  const shifted = isUtc ? instant : sql`from_utc_timestamp(${instant}, ${quoted(timeZone)})`;
  const day =
    isUtc && value.type.kind !== 'timestamp'
      ? value.type.kind === 'date'
        ? value.sql
        : castSql(value, types.date)
      : sql`date_from_unix_date(int(floor(unix_seconds(${shifted}) / 86400)))`;
  return { day, millis: sql`unix_millis(${shifted})` };
}

/** One field of the clock, of which there are `count`, each `unit` milliseconds long. */
export function clockSql({ millis }: Wall, unit: number, count: number): Sql {
  return sql`int(pmod(${millis}, ${unit * count}) DIV ${unit})`;
}

/** The TIMESTAMP at which a zone's calendar shows a DATE, and its clock these milliseconds. */
export function instantSql(day: Sql, sinceMidnight: Sql, timeZone: string): Sql {
  const wall = sql`timestamp_millis(unix_date(${day}) * 86400000L + ${sinceMidnight})`;
  return timeZone === 'UTC' ? wall : sql`to_utc_timestamp(${wall}, ${quoted(timeZone)})`;
}
