import type { DriverCall } from '../../../codegen/queries/job/job.js';
import type { ActionOptions } from '../../session/driver.js';
import { withWriteCall } from './write-call.js';
import type { WritePlan } from './write-plan.js';

/**
 * A write that runs only as part of a batch job. `defer()` makes one.
 *
 * @example
 * const job = await spark.submit([orders.writeParquet('out/orders').defer()], { name: 'Orders' });
 */
export class DeferredWrite {
  readonly #plan: WritePlan;

  /** @internal */
  constructor(plan: WritePlan) {
    this.#plan = plan;
  }

  /**
   * Compiles the query and uploads what it needs.
   *
   * @internal
   */
  prepare(options: ActionOptions = {}): Promise<DriverCall> {
    const run = { ...options, inBatch: true, isRepeatable: false };
    return withWriteCall(this.#plan, run, call => Promise.resolve(call));
  }
}
