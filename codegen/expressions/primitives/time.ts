import { infix, sql, type Sql } from '../../sql/sql.js';
import { types, type DataType } from '../../types/data-type.js';
import type { Bounds, Expression } from '../ir/expression.js';
import { derived } from './build.js';

/** The times that a valid Date can have. */
export const VALID_TIME: Bounds = { min: -8.64e15, max: 8.64e15 };

/** The years 1 to 9999, which are those that Spark supports in a column. */
const STORED_TIME: Bounds = { min: -62_135_596_800_000, max: 253_402_300_800_000 };

/** A date as a TIMESTAMP. A cast would read DATE and TIMESTAMP_NTZ in the session's zone. */
export function timestampSql(date: Expression): Sql {
  if (date.type.kind === 'timestamp') return date.sql;
  if (date.type.kind === 'date') return sql`timestamp_seconds(unix_date(${date}) * 86400L)`;
  const sinceEpoch = infix`${date} - TIMESTAMP_NTZ '1970-01-01 00:00:00'`;
  return sql`timestamp_seconds(CAST(${sinceEpoch} AS DECIMAL(19, 6)))`;
}

/** The other way round: a TIMESTAMP of whole milliseconds as a TIMESTAMP_NTZ, or as a DATE. */
export function fromTimestampSql(timestamp: Expression, { kind }: DataType): Sql {
  if (kind === 'date') return sql`date_from_unix_date(int(unix_seconds(${timestamp}) DIV 86400))`;
  const sinceEpoch = infix`INTERVAL '0.001' SECOND * unix_millis(${timestamp})`;
  return infix`TIMESTAMP_NTZ '1970-01-01 00:00:00' + ${sinceEpoch}`;
}

/** `date.getTime()`, which drops microseconds. */
export function timeOf(date: Expression): Expression {
  if (date.time) return date.time;
  const millis =
    date.type.kind === 'date'
      ? infix`unix_date(${date}) * 86400000L`
      : sql`unix_millis(${timestampSql(date)})`;
  return { ...derived(millis, types.long, [date]), bounds: STORED_TIME, instant: date };
}
