import { onlyOptions, wholeNumber } from '../../support/arguments.js';

/** A function of a row that is awaited. Where its result may be null, `undefined` will do too. */
export type AsyncSelector<T, R> = (
  row: T,
) => PromiseLike<R | (null extends R ? undefined : never)> | R;

/**
 * What `selectAsync` and `forEachAsync` take.
 *
 * @example
 * const options: AsyncOptions = { concurrency: 16 };
 */
export interface AsyncOptions {
  /** How many calls each task may have under way. The default is 8. */
  readonly concurrency?: number | undefined;
}

const CONCURRENCY = 8;

export function concurrencyOf(method: string, options: AsyncOptions): number {
  onlyOptions(method, options, ['concurrency']);
  return wholeNumber('concurrency', options.concurrency ?? CONCURRENCY, 1);
}
