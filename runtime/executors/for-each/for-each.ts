import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { forEachModule } from '../../../codegen/node-steps/module/closure-module.js';
import type { Report } from '../../../codegen/node-steps/module/encoded.js';
import type { NodeFunction, NodeInput } from '../../../codegen/queries/job/node-step.js';
import type { ActionOptions } from '../../session/driver.js';
import { takeSnapshot } from '../../snapshot/capture-lambda.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { rethrowFromHere } from '../../support/rethrow-from-here.js';
import { warn } from '../../support/warn.js';
import type { Executors } from '../executors.js';
import { MergePlan } from './merge-plan.js';

/**
 * A callback for every row of a query. Nothing runs until `do()`.
 *
 * @example
 * let total = 0;
 * await orders.forEach(o => { total += o.amount; }).do();
 */
export interface ForEach {
  /**
   * Runs the callback on the executors, then merges its counts, sums and flags into the variables
   * and fields that it captured. If the job fails, nothing is merged. Each call runs it again.
   *
   * @example
   * await orders.forEach(o => audit.check(o)).do({ signal: AbortSignal.timeout(60_000) });
   */
  do(options?: ActionOptions): Promise<void>;
}

/** Gives `use` the query's rows, and a function that calls the lambda with each. */
type WithRows = (
  lambda: CapturedFunction,
  options: ActionOptions,
  use: (rows: { input: NodeInput; call: NodeFunction }) => Promise<void>,
) => Promise<void>;

/** With a `concurrency`, the callback is awaited. */
export function forEachAction(
  executors: Pick<Executors, 'forEach'>,
  callback: unknown,
  withRows: WithRows,
  concurrency?: number,
): ForEach {
  const snapshot = takeSnapshot(callback);
  const lambda = snapshot.fn;
  const planned = planNow(snapshot);
  const run = async (options: ActionOptions): Promise<void> => {
    const plan = planned();
    await withRows(lambda, options, async ({ input, call }) => {
      const module = forEachModule(call.fn, plan.writes, plan.merged, {
        isAwaited: concurrency !== undefined,
      });
      warnOfCollections(plan, lambda);
      const reports = await executors.forEach(input, call, { ...options, module, concurrency });
      plan.apply(reports as Report[]);
    });
  };
  return { do: (options = {}) => run(options).catch(rethrowFromHere()) };
}

/** The callbacks that have been warned of, by their text. */
const warned = new Set<string>();

/** Changes to a collection stay in their task. That may be meant, but is more often a mistake. */
function warnOfCollections({ writes }: MergePlan, lambda: CapturedFunction): void {
  const write = writes.find(({ kind }) => kind === 'collection');
  if (!write || warned.has(lambda.source)) return;
  warned.add(lambda.source);
  const { location } = lambda;
  const place = location ? ` at ${location.file}:${location.line}` : '';
  warn(
    `The \`forEach\`${place} changes \`${write.name}\`. Each task changes its own copy, and the ` +
      'changes do not come back. Collect values with `toArray()` or `groupBy`, or loop over `pull()`.',
  );
}

/** Plans now, while the user's variables can be reached, but throws only in the action. */
function planNow(snapshot: Snapshot): () => MergePlan {
  try {
    const plan = new MergePlan(snapshot);
    return () => plan;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
