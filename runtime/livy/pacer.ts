import { sleep } from '../support/abort.js';

export interface Pace {
  readonly fastest: number;
  readonly slowest: number;
}

/** For statements, most of which take well under a second. */
export const BRISK: Pace = { fastest: 4, slowest: 1000 };
/** For things that take at least seconds: a session's start, or a batch job. */
export const LEISURELY: Pace = { fastest: 100, slowest: 2000 };

/** Each pause is this share of the time so far, which bounds what polling adds to any wait. */
const SHARE_OF_ELAPSED = 1 / 12;

/** Gives the function that pauses between the polls of one wait. */
export function pacer({ fastest, slowest }: Pace, signal?: AbortSignal): () => Promise<void> {
  const started = performance.now();
  return () => {
    const pause = (performance.now() - started) * SHARE_OF_ELAPSED;
    return sleep(Math.min(Math.max(pause, fastest), slowest), signal);
  };
}
