import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import type { LivySession } from './session.js';
import { readStatement, stateOf } from './statement.js';

/** How long a cancelled statement may take to stop before those behind it give up. */
const TIME_TO_STOP = 10_000;

/** A statement that nobody waits for, and that still keeps its session from running others. */
interface Blocker {
  readonly id: number;
  /** Livy also calls one `cancelled` when it gives up trying to stop it. */
  readonly state: 'cancelling' | 'cancelled' | 'forgotten';
}

/** Kept from one call to the next, so that only the first of them has to wait. */
const sightings = new WeakMap<LivySession, Blocker & { readonly since: number }>();

/**
 * Fails if a waiting statement is behind one that was cancelled and will not stop. Cancelling stops
 * only Spark's jobs, and not the planning of a query or other work on the driver.
 */
export async function throwIfBlocked(
  session: LivySession,
  waitingId: number,
  signal: AbortSignal | undefined,
): Promise<void> {
  const blocker = await findBlocker(session, waitingId, signal);
  if (!blocker) return;
  const seen = sightings.get(session);
  // One reply proves nothing, because it may be half updated.
  if (seen?.id !== blocker.id || seen.state !== blocker.state) {
    sightings.set(session, { ...blocker, since: performance.now() });
  } else if (blocker.state !== 'cancelling' || performance.now() - seen.since > TIME_TO_STOP) {
    throw busyError(session);
  }
}

/** Walks back to the statement that is running, since listing statements can break a session. */
async function findBlocker(
  session: LivySession,
  waitingId: number,
  signal: AbortSignal | undefined,
): Promise<Blocker | undefined> {
  let othersWait = false;
  for (let id = waitingId - 1; id >= 0; id--) {
    const statement = await readStatement(session, id, signal);
    if (!statement) {
      // A program that still wanted a forgotten statement would have sent it again.
      const isUnwanted = !othersWait && id < waitingId - 1;
      return isUnwanted ? { id, state: 'forgotten' } : undefined;
    }
    const state = stateOf(statement);
    if (state === 'waiting') othersWait = true;
    else if (state === 'cancelling') return { id, state };
    else if (state !== 'cancelled' || statement.output) return undefined;
    else if (statement.started) return { id, state };
  }
  return undefined;
}

function busyError({ application: { info, client } }: LivySession): TypesparkError {
  return new TypesparkError(
    'SESSION_BUSY',
    `Session ${info.id} on ${client.address} is still running a call that was aborted, so this ` +
      'one was cancelled. Spark can stop a job, but not the planning of a query or other work on ' +
      'the driver. Try again later, or close() the session and connect again. With `reuse`, end ' +
      `it with \`typespark kill --session ${info.id}\`.`,
  );
}
