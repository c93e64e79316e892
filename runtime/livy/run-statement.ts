import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { sleep } from '../support/abort.js';
import { bestEffort } from '../support/best-effort.js';
import { awaitStatement, type WaitOptions } from './await-statement.js';
import { jsonBody } from './livy-client.js';
import type { LivySession } from './session.js';
import type { Statement, StatementOutput } from './statement.js';
import { isFinished, readStatement, stateOf } from './statement.js';

export interface StatementOptions extends WaitOptions {
  /** Code that keeps this statement from taking effect if it arrives after we have given up. */
  readonly fence?: string;
}

const MOST_RESUBMISSIONS = 40;
const LONGEST_RESUBMISSION_PAUSE = 30_000;

/**
 * Runs Python and gives its output. The code must be safe to repeat: it is sent again when a reply
 * is lost, or when other programs' statements push it out of the few that Livy retains.
 * If the wait ends early for any reason, the statement is cancelled.
 */
export async function runStatement(
  session: LivySession,
  code: string,
  options: StatementOptions,
): Promise<StatementOutput> {
  const { signal, fence = 'pass' } = options;
  let sent = 0;
  let latest: Statement | undefined;
  try {
    for (let resubmissions = 0; resubmissions <= MOST_RESUBMISSIONS; resubmissions++) {
      latest = await submit(session, code, signal, () => sent++);
      const finished = await awaitStatement(session, latest, options);
      if (finished) return outputOf(finished);
      await sleep(Math.min(10 * 2 ** resubmissions, LONGEST_RESUBMISSION_PAUSE), signal);
    }
    throw new TypesparkError(
      'REQUEST_FAILED',
      'Livy keeps forgetting this statement before it finishes. Share the session among fewer ' +
        'programs, or raise livy.rsc.retained-statements in `config`.',
    );
  } catch (error) {
    const only = sent === 1 ? latest : undefined;
    if (sent > 0) {
      await bestEffort(limited =>
        only ? cancel(session, only, limited) : cancelCopies(session, code, fence, limited),
      );
    }
    throw error;
  }
}

function submit(
  session: LivySession,
  code: string,
  signal: AbortSignal | undefined,
  onAttempt?: () => void,
): Promise<Statement> {
  const content = jsonBody({ code, kind: 'pyspark' });
  return session.request({ method: 'POST', path: '/statements', content }, signal, onAttempt);
}

function outputOf(statement: Statement): StatementOutput {
  if (stateOf(statement) !== 'cancelled') return statement.output ?? {};
  throw new TypesparkError('ABORTED', 'Someone else cancelled the statement on the server.');
}

async function cancel(session: LivySession, { id }: Statement, signal: AbortSignal): Promise<void> {
  const path = `/statements/${id}/cancel`;
  await session.request({ method: 'POST', path, ignoreReply: true }, signal);
}

/**
 * Cancels statements whose ids never reached us. They lie below the fence's id, and are read one by
 * one because listing statements can break a session.
 */
async function cancelCopies(
  session: LivySession,
  code: string,
  fence: string,
  signal: AbortSignal,
): Promise<void> {
  for (let { id } = await submit(session, fence, signal); id-- > 0;) {
    const statement = await readStatement(session, id, signal);
    if (!statement) return;
    if (statement.code === code && !isFinished(statement)) await cancel(session, statement, signal);
  }
}
