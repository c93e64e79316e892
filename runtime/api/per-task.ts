import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { lazyHolder } from '../../codegen/node-steps/module/leaves.js';
import { markPerTask } from '../snapshot/values/marks.js';

/**
 * A value that each task makes for itself. See {@link perTask}.
 *
 * @example
 * const seen: PerTask<Set<number>> = perTask(() => new Set());
 */
export interface PerTask<T> {
  /** Made on first use: once in each task, and outside a query once in this process. */
  readonly value: T;
}

/**
 * Gives each task a value of its own, which it is free to change: a cache, a client, or a package
 * that has been set up. Only `make` goes to the cluster, and no change comes back.
 *
 * @example
 * const cache = perTask(() => new Map<string, number>());
 * orders.select(o => lookUp(o.category, cache.value));
 */
export function perTask<T>(make: () => T): PerTask<T> {
  if (typeof make !== 'function') {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      '`perTask` takes a function that makes the value, as in `perTask(() => new Map())`.',
    );
  }
  const holder = lazyHolder(make);
  markPerTask(holder, make);
  return holder;
}
