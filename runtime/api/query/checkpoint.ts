import { randomUUID } from 'node:crypto';
import { relationOf } from '../../../codegen/queries/compile.js';
import { isOrdered, type CheckpointPlan, type Plan } from '../../../codegen/queries/plan/plan.js';
import { checkpoint } from '../../../codegen/queries/steps/cache.js';
import { jobCall, openCall } from '../../session/calls.js';
import type { ActionOptions } from '../../session/driver.js';
import { Lease } from '../../session/lease.js';
import type { QueryContext } from '../actions/query-context.js';
import { runAction } from '../actions/run-action.js';

/** Computes a query's rows. The session keeps them for as long as anything refers to the result. */
export function checkpointOf(
  session: QueryContext,
  plan: Plan,
  options: ActionOptions,
): Promise<CheckpointPlan> {
  const key = randomUUID();
  const open = openCall('caches.open_kept', { key });
  new Lease(session.driver, open).add({ operation: 'caches.forget', args: { key } });
  return runAction(session, { ...options, isRepeatable: true }, async host => {
    const { job, rows } = await checkpoint(await relationOf(plan, host), open, host);
    await session.driver.call(jobCall('caches.checkpoint', { job, key }), options);
    return { kind: 'checkpoint', rows, isOrdered: isOrdered(plan) };
  });
}
