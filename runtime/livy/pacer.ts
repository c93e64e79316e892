import { sleep } from '../support/abort.js';
import type { Pace } from './servers/server-kind.js';

/** Gives the function that pauses between the polls of one wait. */
export function pacer(
  { fastest, slowest, share }: Pace,
  signal: AbortSignal | undefined,
): () => Promise<void> {
  const started = performance.now();
  return () => {
    const pause = (performance.now() - started) * share;
    return sleep(Math.min(Math.max(pause, fastest), slowest), signal);
  };
}
