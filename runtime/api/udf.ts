import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import type { Schema } from '../rows/schema/schema.js';
import { slotOfSchema } from '../rows/schema/slot-of-schema.js';
import { markResult } from '../snapshot/values/marks.js';

/**
 * States the type of a function's result, where it cannot be worked out or is not the one you want.
 * In a query, the function that this returns always runs in Node; anywhere else it is just `fn`.
 *
 * @example
 * const cents = udf((amount: number) => Math.round(amount * 100), t.long);
 * orders.select(o => ({ id: o.id, cents: cents(o.amount) }));
 */
export function udf<Args extends unknown[], Result>(
  fn: (...args: Args) => NoInfer<Result> | (null extends Result ? undefined : never),
  type: Schema<Result>,
): (...args: Args) => Result {
  if (typeof fn !== 'function') {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      'The first argument of `udf` must be a function, as in `udf(parse, t.double)`.',
    );
  }
  const slot = slotOfSchema(type, 'The second argument of `udf`');
  // A function of its own, so that `fn` stays as it was for its other callers.
  const typed = (...args: Args): Result => fn(...args) as Result;
  markResult(typed, slot);
  return typed;
}
