import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Call } from '../../session/calls.js';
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
  prepare(options: ActionOptions = {}): Promise<Call> {
    const run = { ...options, inBatch: true, isRepeatable: false };
    return withWriteCall(this.#plan, run, call => Promise.resolve(call));
  }
}

/** The calls that make some writes, with what they need uploaded. */
export async function prepareWrites(
  writes: readonly DeferredWrite[],
  { signal }: ActionOptions,
): Promise<Call[]> {
  checkWrites(writes);
  const calls: Call[] = [];
  for (const write of writes) calls.push(await write.prepare({ signal }));
  return calls;
}

function checkWrites(writes: unknown): void {
  const valid = Array.isArray(writes) && writes.every(write => write instanceof DeferredWrite);
  if (valid && writes.length > 0) return;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    'submit takes an array of one or more deferred writes, such as ' +
      '[query.writeParquet(path).defer()]. A write without .defer() starts at once, in the session.',
  );
}
