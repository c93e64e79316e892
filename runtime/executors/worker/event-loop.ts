/** What users' code leaves on the event loop, which a worker otherwise never runs. */
import { setImmediate, setTimeout } from 'node:timers/promises';
import { promiseHooks } from 'node:v8';

/** How long a task waits at its end for what callbacks have started, such as a write to a socket. */
const GRACE_MS = 2000;
const POLL_MS = 10;

const resources = (): string[] =>
  process.getActiveResourcesInfo().filter(kind => kind !== 'Immediate');
const requests = (): number => resources().filter(kind => kind !== 'Timeout').length;

export class EventLoop {
  readonly #own = { resources: resources().length, requests: requests() };

  /** Whether no function has left a timer, a socket or a process running. */
  get isIdle(): boolean {
    return resources().length <= this.#own.resources;
  }

  /** Gives what is under way a moment to finish. A connection that stays open is no failure. */
  async settle(): Promise<void> {
    const deadline = performance.now() + GRACE_MS;
    while (requests() > this.#own.requests && performance.now() < deadline)
      await setTimeout(POLL_MS);
    await setImmediate();
  }
}

/** The result of some work, unless an error escapes from a callback or nothing is left to finish it. */
export async function unlessAbandoned<T>(work: () => Promise<T>): Promise<T> {
  let fail: (reason: unknown) => void = () => undefined;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const stalled = (): void =>
    fail(new Error('It returned a promise that nothing will ever settle'));
  process.on('uncaughtException', fail).on('unhandledRejection', fail).on('beforeExit', stalled);
  try {
    return await Promise.race([work(), failure]);
  } finally {
    process
      .off('uncaughtException', fail)
      .off('unhandledRejection', fail)
      .off('beforeExit', stalled);
  }
}

/** Runs synchronous code, and says whether it made a promise that is waiting for something outside. */
export async function leavesPromisePending(run: () => void): Promise<boolean> {
  const pending = new Set<unknown>();
  const stopSettling = promiseHooks.onSettled(promise => pending.delete(promise)) as () => void;
  const stopAdding = promiseHooks.onInit(promise => pending.add(promise)) as () => void;
  try {
    try {
      run();
    } finally {
      stopAdding();
    }
    if (pending.size > 0) await setImmediate();
    return pending.size > 0;
  } finally {
    stopSettling();
  }
}
