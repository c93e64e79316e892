import type { Sql } from '../../sql/sql.js';

/**
 * On which rows something holds: on all, on none, or on those where some SQL is true. It is
 * `'unknown'` where that differs from row to row and no SQL can tell.
 */
export type Condition = boolean | Sql | 'unknown';

/**
 * What the NULL of a value stands for. SQL has one NULL where a lambda has three: JavaScript's `null`,
 * its `undefined`, and a row's missing value, which passes for both. A NULL is a missing value
 * wherever neither condition holds, and always for a value that has no `Absence`.
 *
 * The conditions say nothing about rows on which the value is not NULL.
 */
export interface Absence {
  readonly isNull: Condition;
  readonly isUndefined: Condition;
}

export const MISSING: Absence = { isNull: false, isUndefined: false };
export const ALWAYS_NULL: Absence = { isNull: true, isUndefined: false };
export const ALWAYS_UNDEFINED: Absence = { isNull: false, isUndefined: true };

/** Anything that may be NULL: an expression, a slot or an object's shape. */
export interface Nullable {
  readonly nullable: boolean;
  readonly absence?: Absence | undefined;
}

export function absenceOf({ nullable, absence }: Nullable): Absence {
  return nullable && absence ? absence : MISSING;
}

/** Whether a value may be JavaScript's own `null` or `undefined`, and not just missing. */
export function mayBeNullish(value: Nullable): boolean {
  const { isNull, isUndefined } = absenceOf(value);
  return isNull !== false || isUndefined !== false;
}
