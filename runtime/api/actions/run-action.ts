import type { Host } from '../../../codegen/queries/plan/host.js';
import type { ResolveOptions } from '../../../codegen/queries/plan/source.js';
import { ActionCaches } from './awaited-rows.js';
import { hostFor } from './host.js';
import type { QueryContext } from './query-context.js';
import { Sampler } from './sampler.js';

export interface RunOptions extends ResolveOptions {
  /** Whether a try that fails leaves no trace, so that another may follow it. */
  readonly isRepeatable: boolean;
}

/**
 * Runs an action. One that is repeatable first tries the result types that the first rows suggest,
 * and if those will not do, starts again with the types of all rows.
 */
export async function runAction<Result>(
  session: QueryContext,
  { isRepeatable, ...options }: RunOptions,
  action: (host: Host, awaited: ActionCaches) => Promise<Result>,
): Promise<Result> {
  const sampler = new Sampler(session.executors, options, { mayGuess: isRepeatable });
  const awaited = new ActionCaches(session.driver);
  const host = hostFor(session, { ...options, awaited }, sampler);
  try {
    return await action(host, awaited);
  } catch (error) {
    if (!sampler.stopGuessingAfter(error)) throw error;
    return await action(host, awaited);
  } finally {
    awaited.release();
  }
}
