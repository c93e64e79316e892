import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { withSignals } from '../support/abort.js';
import type { LivySession } from './session.js';

/** Short, because it is also how a wait learns of a dead session when its own request hangs. */
const LONGEST_INTERVAL = 5000;
const ACTIVITY_INTERVAL = 60_000;

export interface HeartbeatOptions {
  /** The seconds of silence after which Livy ends the session, if it was given any. */
  readonly timeoutInSeconds: number | undefined;
  /** Whether also to hold off the server's idle timeout, which heartbeats alone do not. */
  readonly keepActive: boolean;
}

/** Tells Livy that this program is alive, until the returned function is called. */
export function startHeartbeat(session: LivySession, options: HeartbeatOptions): () => void {
  const { timeoutInSeconds = 0, keepActive } = options;
  const interval = Math.min(LONGEST_INTERVAL, (timeoutInSeconds * 1000) / 3 || Infinity);
  let lastActivity = -Infinity;

  const beat = async (signal: AbortSignal): Promise<void> => {
    await session.check(signal);
    if (!keepActive || performance.now() - lastActivity < ACTIVITY_INTERVAL) return;
    lastActivity = performance.now();
    await session.request({ method: 'POST', path: '/connect', ignoreReply: true }, signal);
  };

  // Each beat replaces the last, so that one request that hangs does not cost the session.
  let current = new AbortController();
  const timer = setInterval(() => {
    current.abort();
    current = new AbortController();
    withSignals([current.signal, session.lost], beat).catch((error: unknown) => {
      // A lost session is reported through `session.lost`, and any other fault by the next call.
      if (!(error instanceof TypesparkError)) throw error;
    });
  }, interval).unref();

  return () => {
    clearInterval(timer);
    current.abort();
  };
}
