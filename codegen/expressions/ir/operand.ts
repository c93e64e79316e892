import type { Captured } from '../../analysis/captured.js';
import type { Naming } from '../../types/naming.js';
import type { Expression } from './expression.js';

/** A function that a built-in may call, as `map` does. It declines if its body is not SQL. */
export interface Callback {
  readonly kind: 'callback';
  readonly call: (...args: Expression[]) => Expression;
  /** Whether its result is truthy. This translates even `i => i.name && i.count > 0`. */
  readonly test: (...args: Expression[]) => Expression;
  /** Whether it is written as `(a, b) => key(a) - key(b)`, and so puts items in a consistent order. */
  readonly subtractsKeys?: boolean;
}

/** A captured collection or object, or a regular expression. */
export interface Constant {
  readonly kind: 'constant';
  readonly value: Captured;
}

/** What an operation is given. Primitives and dates always arrive as expressions. */
export type Operand = Expression | Callback | Constant;

/** What a translation depends on besides the lambda. */
export interface Settings {
  readonly naming: Naming;
  /** The IANA zone of the Node process, for `getHours` and its like. */
  readonly timeZone: string;
}
