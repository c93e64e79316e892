import { mock } from 'node:test';

const LONGEST_POLLING_PAUSE = 2000;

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
