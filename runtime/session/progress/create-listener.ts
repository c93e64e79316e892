import { warn } from '../../support/warn.js';
import type { Listener } from './spark-event.js';
import { terminalProgress } from './terminal-progress.js';

/** The options of `Spark.connect` that say who hears of progress. */
export interface ProgressOptions {
  /** Shows progress on standard error. The default is to do so if that is a terminal. */
  readonly progress?: boolean | undefined;
  /** Hears of the session's start, and of each statement with its SQL and its time. */
  readonly onEvent?: Listener | undefined;
}

/** One listener for the terminal and the user's hook. A hook that fails cannot fail a write. */
export function createListener({ progress, onEvent }: ProgressOptions): Listener {
  const shown = progress ?? (process.stderr.isTTY && process.env.TERM !== 'dumb');
  const draw = shown ? terminalProgress(process.stderr) : undefined;
  const hook: ((...args: Parameters<Listener>) => unknown) | undefined = onEvent;
  return event => {
    draw?.(event);
    if (!hook) return;
    new Promise(resolve => resolve(hook(event))).catch((error: unknown) =>
      warn(`The onEvent function failed: ${String(error)}`),
    );
  };
}
