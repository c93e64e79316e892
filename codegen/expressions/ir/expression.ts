import type { Primitive } from '../../analysis/captured.js';
import type { Sql } from '../../sql/sql.js';
import type { DataType, Slot } from '../../types/data-type.js';
import type { Absence } from './absence.js';

/** A constant that may take the type of a column beside it, as the 0 of `o.price ?? 0` does. */
export type Literal = number | string | Date;

/** A slot within one lambda, where more is known of a value than a column's type can say. */
export interface ValueSlot extends Slot {
  /** What its NULL stands for. Without this it is a row's missing value. */
  readonly absence?: Absence | undefined;
  /** For a field: that some objects lack it, which a struct cannot tell from its being NULL. */
  readonly isOptional?: boolean | undefined;
  /** For a field: that some objects have their keys in another order than the struct's. */
  readonly isReordered?: boolean | undefined;
  /** Set when the value is always null or one of these few, as that of `big ? 1 : 0.5` is. */
  readonly literals?: readonly Literal[] | undefined;
}

/**
 * A JavaScript value that Spark computes. `sql` has exactly the Spark type that `type` names.
 *
 * The optional members are facts about this very `sql`. To give a value other SQL, start again from
 * {@link expression}: a spread would carry the old facts along.
 */
export interface Expression extends ValueSlot {
  readonly kind: 'expression';
  readonly sql: Sql;
  /** Its value, where that is the same for every row. */
  readonly constant?: { readonly value: Primitive | Date } | undefined;
  /**
   * SQL that is true exactly when the value is truthy, and otherwise false or null. Filters use it,
   * since Parquet can skip rows by `x > 1` but not by `coalesce(x > 1, false)`.
   */
  readonly whenTruthy?: Sql | undefined;
  /** The same for a falsy value, so that filters still reach Parquet under `!`. */
  readonly whenFalsy?: Sql | undefined;
  /** The source column that this is, untouched. */
  readonly column?: { readonly name: string; readonly property: string } | undefined;
  /** The column or field that this was read from, for errors to name. */
  readonly origin?: string | undefined;
  /** What is known of a number beyond its type. */
  readonly bounds?: Bounds | undefined;
  /** For a number that is a DOUBLE only because it may be -0: the same number as an integer. */
  readonly whole?: Expression | undefined;
  /** For a number of milliseconds: the Date that it is the time of. */
  readonly instant?: Expression | undefined;
  /** For a Date that may be invalid, which no Spark type can hold: its time, or NaN. */
  readonly time?: Expression | undefined;
  /** For a value whose strings may hold half a surrogate pair: its exact form. See `units.ts`. */
  readonly units?: Sql | undefined;
  /** For a string with `units`: the two ways to compute it, so that a chain tests for ASCII once. */
  readonly paths?: Paths | undefined;
  /** For a string: that it has no surrogates, so Spark counts its positions as JavaScript does. */
  readonly narrow?: boolean | undefined;
  /** For an array literal: its items. */
  readonly items?: readonly Expression[] | undefined;
  /** For an array: a length that it has at least, so that `text.split(',')[0]` is never `undefined`. */
  readonly minLength?: number | undefined;
  /** For an array: that JavaScript has an iterator here, which reading uses up. */
  readonly isIterator?: boolean | undefined;
}

/** Finite limits of a number, which is therefore not NaN. */
export interface Bounds {
  readonly min: number;
  readonly max: number;
  /** Whether it may be -0. */
  readonly negativeZero?: boolean | undefined;
}

/** A string is `plain` if every one of `sources` is ASCII, and has the unit form `wide` in any case. */
export interface Paths {
  readonly sources: readonly Sql[];
  readonly plain: Expression;
  readonly wide: Expression;
}

export function expression(sql: Sql, type: DataType, nullable: boolean): Expression {
  return { kind: 'expression', sql, type, nullable };
}
