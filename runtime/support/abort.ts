import { TypesparkError } from '../../codegen/errors/typespark-error.js';

/** The longest delay that `setTimeout` takes; beyond it, it fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function notifyWatchers(this: AbortSignal): void {
  for (const watcher of watchers.get(this) ?? []) watcher();
}

/**
 * Calls `watcher` when the signal aborts, until the returned function is called. All watchers share
 * one listener, because Node warns of a leak when a signal is given to more than ten calls.
 */
export function onAbort(signal: AbortSignal | undefined, watcher: () => void): () => void {
  if (signal?.aborted) watcher();
  if (!signal || signal.aborted) return () => undefined;
  const all = watchers.get(signal) ?? new Set();
  watchers.set(signal, all.add(watcher));
  signal.addEventListener('abort', notifyWatchers);
  return () => {
    all.delete(watcher);
    if (all.size === 0) signal.removeEventListener('abort', notifyWatchers);
  };
}

/** The error for an aborted signal: our own reason for aborting it, or else ABORTED. */
export function abortError(signal: AbortSignal): TypesparkError {
  const reason: unknown = signal.reason;
  if (reason instanceof TypesparkError) return reason;
  const timedOut = reason instanceof Error && reason.name === 'TimeoutError';
  const explanation = timedOut ? "The call's deadline passed." : 'The call was aborted.';
  return new TypesparkError('ABORTED', explanation, { cause: reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** Stops waiting for a promise when the signal aborts. The work behind it goes on. */
export async function abortable<T>(
  work: T | PromiseLike<T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  if (!signal) return work;
  let stopWatching = (): void => undefined;
  const aborted = new Promise<never>((_, reject) => {
    stopWatching = onAbort(signal, () => reject(abortError(signal)));
  });
  try {
    return await Promise.race([aborted, work]);
  } finally {
    stopWatching();
  }
}

/** Runs work under a signal that aborts with any of these. `AbortSignal.any` would leak. */
export async function withSignals<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const either = new AbortController();
  const links = signals.map(signal => onAbort(signal, () => either.abort(signal?.reason)));
  try {
    throwIfAborted(either.signal);
    return await work(either.signal);
  } finally {
    for (const unlink of links) unlink();
  }
}

export interface Deadline {
  readonly milliseconds: number;
  readonly error: () => TypesparkError;
  readonly signal?: AbortSignal | undefined;
}

/** Runs work under a signal that aborts with `error` once the time is up. */
export async function withDeadline<T>(
  { milliseconds, error, signal }: Deadline,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const expiry = new AbortController();
  const timer = setTimeout(() => expiry.abort(error()), Math.min(milliseconds, LONGEST_DELAY));
  try {
    return await withSignals([signal, expiry.signal], work);
  } finally {
    clearTimeout(timer);
  }
}

export async function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await abortable(new Promise(resolve => (timer = setTimeout(resolve, milliseconds))), signal);
  } finally {
    clearTimeout(timer);
  }
}
