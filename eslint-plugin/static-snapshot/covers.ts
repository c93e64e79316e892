import type { TextRange } from '../../codegen/errors/typespark-error.js';

/** Whether one stretch of a function's source takes in all of another. */
export function covers(outer: TextRange, inner: TextRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
