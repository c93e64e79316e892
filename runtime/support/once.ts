import { Semaphore } from './semaphore.js';

/** Does some work for the first caller only. */
export type Once<T> = (work: () => Promise<T>, signal: AbortSignal | undefined) => Promise<T>;

/** Callers take turns, so those that overlap share a success and none inherits another's abort. */
export function once<T>(): Once<T> {
  const oneAtATime = new Semaphore(1);
  let done: { readonly result: T } | undefined;
  return async (work, signal) => {
    done ??= await oneAtATime.run(async () => (done ??= { result: await work() }), signal);
    return done.result;
  };
}
