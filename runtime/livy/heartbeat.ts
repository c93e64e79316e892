import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { withSignals } from '../support/abort.js';
import { jsonBody } from './livy-client.js';
import type { LivySession } from './session.js';

const ACTIVITY_INTERVAL = 60_000;

export interface HeartbeatOptions {
  /** The seconds of silence after which Livy ends the session, if it was given any. */
  readonly timeoutInSeconds: number | undefined;
  /** Whether also to hold off the server's idle timeout, which heartbeats alone do not. */
  readonly keepActive: boolean;
  /** When to end the session, by `performance.now()`. Few servers enforce a `ttl` themselves. */
  readonly endsAt: number;
}

/** Tells Livy that this program is alive, until the returned function is called. */
export function startHeartbeat(session: LivySession, options: HeartbeatOptions): () => void {
  const { timeoutInSeconds = 0, keepActive, endsAt } = options;
  const { heartbeat, keepAlive } = session.application.client.kind;
  const interval = Math.min(heartbeat, (timeoutInSeconds * 1000) / 3 || Infinity);
  let lastActivity = -Infinity;

  const beat = async (signal: AbortSignal): Promise<void> => {
    if (performance.now() >= endsAt) return session.end('has reached its `ttl`.');
    await session.check(signal);
    if (!keepActive || performance.now() - lastActivity < ACTIVITY_INTERVAL) return;
    lastActivity = performance.now();
    const { body, ...request } = keepAlive;
    await session.request(
      { ...request, content: body && jsonBody(body), ignoreReply: true },
      signal,
    );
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
