import type { ErrorCode } from '../../errors/error-code.js';
import { sql, type Sql } from '../../sql/sql.js';
import { quoted, someSql } from './build.js';

const thrown = new WeakSet<Sql>();

/** SQL that fails the action with a `TypesparkError`. */
export function failure(code: ErrorCode, message: string): Sql {
  return sql`raise_error(${quoted(`[typespark:${code}] ${message} [/typespark]`)})`;
}

/** SQL for a place where JavaScript throws. */
export function throwSql(message: string): Sql {
  const piece = failure('FUNCTION_FAILED', message);
  thrown.add(piece);
  return piece;
}

/** Whether evaluating this SQL for a row that JavaScript would skip could fail the action. */
export function mayThrow(value: Sql): boolean {
  return someSql(value, piece => thrown.has(piece));
}
