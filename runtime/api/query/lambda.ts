import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { compose } from '../../../codegen/analysis/compose.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';

/** A function of a row whose result counts by its truthiness, as in `Array.prototype.filter`. */
export type Predicate<T> = (row: T) => unknown;

/** A function of a row. */
export type Selector<T, R> = (row: T) => R;

export function captureIfGiven(
  fn: ((...args: never[]) => unknown) | undefined,
): CapturedFunction | undefined {
  return fn === undefined ? undefined : captureLambda(fn);
}

/** Our own lambda around the user's, which its source calls `f`. */
export function around(source: string, f: CapturedFunction): CapturedFunction {
  return compose(source, [['f', f]], f);
}
