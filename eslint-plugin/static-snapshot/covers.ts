import type { SourceRange } from '../../codegen/expressions/ir/untranslatable.js';

/** Whether one stretch of a function's source takes in all of another. */
export function covers(outer: SourceRange, inner: SourceRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
