import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest } from 'node:http';
import { mock } from 'node:test';

const LONGEST_POLLING_PAUSE = 2000;
/** Enough turns of the event loop for a request that has been made to get under way. */
const QUIET_TURNS = 5;

/**
 * For each test of a suite, puts `performance.now()` ahead by `skipped` milliseconds. Polls slow
 * down as time passes, so their pauses are skipped too.
 */
export function skippableClock(): { skipped: number } {
  const clock = { skipped: 0 };
  beforeEach(() => {
    const now = performance.now.bind(performance);
    const { setTimeout } = globalThis;
    clock.skipped = 0;
    mock.method(performance, 'now', () => now() + clock.skipped);
    mock.method(globalThis, 'setTimeout', (work: () => void, milliseconds: number) =>
      setTimeout(work, milliseconds > LONGEST_POLLING_PAUSE ? milliseconds : 0),
    );
  });
  afterEach(() => mock.restoreAll());
  return clock;
}

/**
 * For each test of a suite, makes time jump to the next timer whenever no request is under way, so
 * that minutes of waiting take none.
 */
export function virtualTime(): void {
  let driver: NodeJS.Immediate;
  let requests = 0;
  const onStart = (message: unknown) => {
    requests++;
    (message as { request: ClientRequest }).request.once('close', () => requests--);
  };

  beforeEach(() => {
    const timers = new Map<object, { due: number; work: () => void; every?: number }>();
    const [started, epoch] = [performance.now(), Date.now()];
    let elapsed = 0;
    const add = (work: () => void, delay = 0, every?: number) => {
      const timer = { unref: () => timer };
      timers.set(timer, { due: elapsed + delay, work, every });
      return timer;
    };
    mock.method(performance, 'now', () => started + elapsed);
    mock.method(Date, 'now', () => epoch + elapsed);
    mock.method(globalThis, 'setTimeout', (work: () => void, delay: number) => add(work, delay));
    mock.method(globalThis, 'setInterval', (work: () => void, delay: number) =>
      add(work, delay, delay),
    );
    for (const name of ['clearTimeout', 'clearInterval'] as const) {
      const real = globalThis[name];
      mock.method(globalThis, name, (timer: NodeJS.Timeout) => timers.delete(timer) || real(timer));
    }
    subscribe('http.client.request.start', onStart);

    let quietTurns = 0;
    const turn = () => {
      driver = setImmediate(turn);
      quietTurns = requests > 0 ? 0 : quietTurns + 1;
      const [next] = [...timers].sort(([, a], [, b]) => a.due - b.due);
      if (quietTurns < QUIET_TURNS || !next) return;
      const [timer, entry] = next;
      quietTurns = 0;
      elapsed = Math.max(elapsed, entry.due);
      if (entry.every) entry.due += entry.every;
      else timers.delete(timer);
      entry.work();
    };
    turn();
  });

  afterEach(() => {
    clearImmediate(driver);
    unsubscribe('http.client.request.start', onStart);
    mock.restoreAll();
  });
}
