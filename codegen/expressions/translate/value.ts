import type { Function as FunctionNode } from 'acorn';
import type { NullMeaning } from '../../types/data-type.js';
import type { Absence } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import type { Constant } from '../ir/operand.js';
import type { Scope } from './scope.js';

/** What a piece of a lambda stands for while it is translated. */
export type Value = Data | Constant | Closure | Handle | Intrinsic;

/** What can be a row or a part of one. */
export type Data = Expression | Shape;

/**
 * A row, an object literal or an array literal, with each part still its own expression. Keeping
 * them apart lets Spark read only the columns that are used.
 */
export interface Shape {
  readonly kind: 'shape';
  readonly parts: readonly Part[];
  /** Whether it is an array, whose properties are its positions. */
  readonly tuple?: true | undefined;
  /** When it may be null: truthy unless it is. Where it is null, so is every part. */
  readonly present?: Expression | undefined;
  /** What it stands for where it is not present. Without this it is a row's missing value. */
  readonly absence?: Absence | undefined;
  /** Set when its parts are columns, so that asking for another is a mistake, not `undefined`. */
  readonly label?: string | undefined;
  /**
   * Set when some of its keys were found by a sample, so that another key is `undefined` in spite
   * of `label`. Only `knownShape` gives a partial one.
   */
  readonly sample?: 'partial' | 'complete' | undefined;
  /** Set when it was an instance of a class: the getters and methods that it had. */
  readonly inherited?: readonly string[] | undefined;
}

export interface Part {
  /** Its name in Spark. */
  readonly name: string;
  readonly property: string;
  readonly value: Data;
  /** When the object may lack this property: true if it has it. Only spreading can tell. */
  readonly defined?: Expression | undefined;
  /** Set when the code chose whether it is `defined`, as in `a ? { b } : { c }`. */
  readonly isConditional?: boolean | undefined;
  /** Set when its place among the keys differs from row to row, as in `c ? { a, b } : { b, a }`. */
  readonly isReordered?: boolean | undefined;
  /** Set when its value is also null where a sampled object lacked the key. */
  readonly nullMeans?: NullMeaning | undefined;
  /** Whether it is a column, which other spellings find too. Without this, the shape decides. */
  readonly fromColumn?: boolean | undefined;
}

/** A function written inside the code that is being translated. */
export interface Closure {
  readonly kind: 'closure';
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** The `g` of a group or the `w` of a window, which exists only in SQL. */
export interface Handle {
  readonly kind: 'handle';
  readonly members: ReadonlyMap<string, Data | Intrinsic>;
}

/** A method of a handle, such as `g.sum`. */
export interface Intrinsic {
  readonly kind: 'intrinsic';
  readonly call: (args: readonly Value[]) => Data | Handle;
  /** Set when it gives a smaller group, as `g.where` does. */
  readonly narrows?: true;
}

export function isData(value: Value): value is Data {
  return value.kind === 'expression' || value.kind === 'shape';
}

/** Whether this is `null` or `undefined` on every row. */
export function isNullValue(value: Value): boolean {
  return value.kind === 'expression' && value.type.kind === 'null';
}
