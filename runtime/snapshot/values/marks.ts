import type { CapturedImport } from '../../../codegen/analysis/captured.js';
import type { Slot } from '../../../codegen/types/data-type.js';

/** What the functions below have noted about objects. Only they write to it. */
export const marks = {
  unusable: new WeakMap<object, string>(),
  broadcasts: new WeakMap<object, string>(),
  perTask: new WeakMap<object, object>(),
  imports: new WeakMap<object, CapturedImport>(),
  instances: new WeakMap<object, (instance: object) => CapturedImport>(),
  recipes: new WeakSet<object>(),
  results: new WeakMap<object, Slot>(),
} as const;

/** Keeps an object, and all that inherit from it, off the cluster. `what` is like `a query`. */
export function markUnusable(prototypeOrObject: object, what: string): void {
  marks.unusable.set(prototypeOrObject, what);
}

/** Has lambdas capture an object as a reference to this broadcast. */
export function markBroadcast(object: object, id: string): void {
  marks.broadcasts.set(object, id);
}

/** Has lambdas capture an object as the function that makes its value in each task. */
export function markPerTask(object: object, make: object): void {
  marks.perTask.set(object, make);
}

/** Has lambdas capture an object, by default a new one, as this import. */
export function markImport(node: CapturedImport, object: object = {}): object {
  marks.imports.set(object, node);
  return object;
}

/** Has lambdas capture each instance of one of our classes as an import that makes it again. */
export function markInstances<T extends object>(
  prototype: T,
  describe: (instance: T) => CapturedImport,
): void {
  marks.instances.set(prototype, instance => describe(instance as T));
}

/** Notes that we compiled a function from the user's source, so that it is read as theirs. */
export function markRecipe(fn: object): void {
  marks.recipes.add(fn);
}

/** States the result type of a function, which then always runs in Node. */
export function markResult(fn: object, slot: Slot): void {
  marks.results.set(fn, slot);
}
