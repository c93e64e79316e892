import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { throwIfBlocked } from './blocked-session.js';
import { pacer } from './pacer.js';
import type { LivySession } from './session.js';
import { isFinished, readStatement, stateOf, type Statement } from './statement.js';

/** Asking why a statement waits reads those ahead of it, with their code. */
const INQUIRY_INTERVAL_BEHIND_DATA = 30_000;
/** How long one may be without an output when nothing says that it is still running. */
const OUTPUT_PATIENCE = 30_000;

export interface WaitOptions {
  readonly signal: AbortSignal | undefined;
  /** Hears the share of its tasks that are done, at each poll. */
  readonly onProgress?: (fraction: number) => void;
  /** Set if it follows long statements of ours. */
  readonly isBehindData?: boolean;
}

/** Polls a statement until it has finished. Gives nothing if Livy stops retaining it first. */
export async function awaitStatement(
  session: LivySession,
  submitted: Statement,
  { signal, onProgress, isBehindData }: WaitOptions,
): Promise<Statement | undefined> {
  const { paces, inquiry } = session.application.client.kind;
  const pause = pacer(paces.statement, signal);
  const interval = isBehindData ? INQUIRY_INTERVAL_BEHIND_DATA : inquiry;
  const throwIfStalled = stallDetector(session, interval, signal);
  let statement: Statement | undefined = submitted;
  let wasAvailable = false;
  while (statement && !isFinished(statement)) {
    onProgress?.(statement.progress ?? 0);
    await throwIfStalled(statement);
    // The reply after a half-updated one has the output, so there is nothing to wait for.
    const isAvailable = stateOf(statement) === 'available';
    if (!isAvailable || wasAvailable) await pause();
    wasAvailable = isAvailable;
    statement = await readStatement(session, submitted.id, signal);
  }
  return statement;
}

/** Gives the function that is shown each poll of one statement, and fails if it will never end. */
function stallDetector(
  session: LivySession,
  interval: number,
  signal: AbortSignal | undefined,
): (statement: Statement) => Promise<void> {
  let inquiredAt = performance.now();
  let inactiveSince: number | undefined;
  return async statement => {
    const now = performance.now();
    if (now - inquiredAt < interval) return;
    inquiredAt = now;
    session.application.throwIfStuckInUnknownState();
    const { id } = statement;
    if (stateOf(statement) === 'waiting' && typeof id === 'number')
      await throwIfBlocked(session, id, signal);
    if (await mayBeActive(session, statement, signal)) inactiveSince = undefined;
    else if (now - (inactiveSince ??= now) > OUTPUT_PATIENCE) throw noOutput(statement);
  };
}

/** A state that we do not know may mean "running", but only while the session is at work. */
async function mayBeActive(
  session: LivySession,
  statement: Statement,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const state = stateOf(statement);
  if (state !== 'unknown') return state !== 'available';
  await session.check(signal);
  const { application } = session;
  return ['busy', 'running'].includes(application.state) || !application.isStateKnown;
}

function noOutput({ id, state }: Statement): TypesparkError {
  return new TypesparkError(
    'REQUEST_FAILED',
    `Statement ${id} is in the state ${JSON.stringify(state ?? null)} and no longer seems to ` +
      `run, but the server has given no output for it in ${OUTPUT_PATIENCE / 1000} s. If it was ` +
      'a write, check its target before running it again.',
  );
}
