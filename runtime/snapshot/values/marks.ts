import type { CapturedImport } from '../../../codegen/analysis/captured.js';
import type { Slot } from '../../../codegen/types/data-type.js';

const unusable = new WeakMap<object, string>();
const broadcasts = new WeakMap<object, string>();
const perTask = new WeakMap<object, object>();
const imports = new WeakMap<object, CapturedImport>();
const recipes = new WeakSet<object>();
const results = new WeakMap<object, Slot>();

/** Keeps an object, and all that inherit from it, off the cluster. `what` is like `a query`. */
export function markUnusable(prototypeOrObject: object, what: string): void {
  unusable.set(prototypeOrObject, what);
}

/** Has lambdas capture an object as a reference to this broadcast. */
export function markBroadcast(object: object, id: string): void {
  broadcasts.set(object, id);
}

/** Has lambdas capture an object as the function that makes its value in each task. */
export function markPerTask(object: object, make: object): void {
  perTask.set(object, make);
}

/** An object that lambdas capture as this import. */
export function markImport(node: CapturedImport): object {
  const standIn = {};
  imports.set(standIn, node);
  return standIn;
}

/** Notes that we compiled a function from the user's source, so that it is read as theirs. */
export function markRecipe(fn: object): void {
  recipes.add(fn);
}

/** States the result type of a function, which then always runs in Node. */
export function markResult(fn: object, slot: Slot): void {
  results.set(fn, slot);
}

export const marks: {
  readonly unusable: Pick<WeakMap<object, string>, 'get'>;
  readonly broadcasts: Pick<WeakMap<object, string>, 'get'>;
  readonly perTask: Pick<WeakMap<object, object>, 'get'>;
  readonly imports: Pick<WeakMap<object, CapturedImport>, 'get'>;
  readonly recipes: Pick<WeakSet<object>, 'has'>;
  readonly results: Pick<WeakMap<object, Slot>, 'get'>;
} = { unusable, broadcasts, perTask, imports, recipes, results };
