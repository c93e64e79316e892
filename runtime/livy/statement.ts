import { isNotFound } from './request-error.js';
import type { LivySession } from './session.js';

export interface StatementOutput {
  readonly status?: string;
  readonly data?: { readonly 'text/plain'?: string } | null;
  readonly ename?: string;
  readonly evalue?: string;
  readonly traceback?: readonly string[] | string | null;
}

/** Livy copies `output` before `state`, so a reply may say that a statement ended but not how. */
export interface Statement {
  /** Numbered in order, on every server but Lighter. */
  readonly id: number | string;
  readonly code?: string;
  readonly state?: string | null;
  readonly progress?: number;
  /** When it began to run, or 0 if it has not. */
  readonly started?: number;
  readonly output?: StatementOutput | null;
}

const STATES = ['waiting', 'running', 'available', 'error', 'cancelling', 'cancelled'] as const;

export type StatementState = (typeof STATES)[number] | 'unknown';

/** Its state in Livy's spelling. Some compatible servers write `Canceled`. */
export function stateOf({ state }: Statement): StatementState {
  const spelled = state?.toLowerCase().replace(/^cancel(ed|ing)$/, 'cancell$1');
  return STATES.find(known => known === spelled) ?? 'unknown';
}

/** Whether it has ended and its output, if it has one, has arrived. */
export function isFinished(statement: Statement): boolean {
  const state = stateOf(statement);
  if (state === 'available' || state === 'unknown') return Boolean(statement.output?.status);
  return state === 'error' || state === 'cancelled';
}

/** Gives nothing for a statement that Livy no longer retains. */
export async function readStatement(
  session: LivySession,
  id: Statement['id'],
  signal: AbortSignal | undefined,
): Promise<Statement | undefined> {
  try {
    return await session.request(
      { method: 'GET', path: `/statements/${encodeURIComponent(id)}` },
      signal,
    );
  } catch (error) {
    if (isNotFound(error)) return undefined;
    throw error;
  }
}
