import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { sleep } from '../support/abort.js';
import { bestEffort } from '../support/best-effort.js';
import { awaitStatement, type WaitOptions } from './await-statement.js';
import { jsonBody } from './livy-client.js';
import { refusal, RequestError } from './request-error.js';
import type { Attempts, LivySession } from './session.js';
import type { Statement, StatementOutput } from './statement.js';
import { isFinished, readStatement, stateOf } from './statement.js';

export interface StatementOptions extends WaitOptions {
  /** Code that keeps this statement from taking effect if it arrives after we have given up. */
  readonly fence?: string;
}

/** The server, or a firewall in front of it, refused a statement outright, so it will never run. */
export class StatementRefused extends RequestError {
  constructor({ code, message, fault }: RequestError) {
    super(code, message.replace(`${code}: `, ''), fault);
  }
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
      latest = await submit(session, code, signal, { onAttempt: () => sent++ });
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
    const isRefused = sent === 1 && !latest && refusal(error, 400, 403, 413) !== undefined;
    if (isRefused && error instanceof RequestError) throw new StatementRefused(error);
    const only = sent === 1 ? latest : undefined;
    if (sent > 0) {
      await bestEffort(limited =>
        only ? cancel(session, only, limited) : cancelCopies(session, code, fence, limited),
      );
    }
    throw error;
  }
}

/** Sends Python, and does not wait for it to run. */
export function submit(
  session: LivySession,
  code: string,
  signal: AbortSignal | undefined,
  attempts?: Attempts,
): Promise<Statement> {
  const content = jsonBody({ code, kind: 'pyspark' });
  return session.request({ method: 'POST', path: '/statements', content }, signal, attempts);
}

function outputOf(statement: Statement): StatementOutput {
  if (stateOf(statement) !== 'cancelled') return statement.output ?? {};
  throw new TypesparkError('ABORTED', 'Someone else cancelled the statement on the server.');
}

async function cancel(session: LivySession, { id }: Statement, signal: AbortSignal): Promise<void> {
  const path = `/statements/${encodeURIComponent(id)}/cancel`;
  await session.request({ method: 'POST', path, ignoreReply: true, isUrgent: true }, signal);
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
  const fenced = await submit(session, fence, signal);
  for (let id = Number(fenced.id) - 1; id >= 0; id--) {
    const statement = await readStatement(session, id, signal);
    // Statements run in order, so none is left below one that has run.
    if (!statement || stateOf(statement) === 'available') return;
    if (statement.code === code && !isFinished(statement)) await cancel(session, statement, signal);
  }
}
