import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Host } from '../../../codegen/queries/plan/host.js';
import type { Call } from '../../session/calls.js';
import type { ActionOptions } from '../../session/driver.js';
import type { QueryContext } from '../actions/query-context.js';
import { runAction } from '../actions/run-action.js';

/** A write or a change, as the one driver call that carries it out. */
export interface Work {
  readonly session: QueryContext;
  /** Whether a try that fails leaves no trace, so that another may follow it. */
  readonly isRepeatable: boolean;
  /** Compiles the query and uploads what it needs. */
  readonly call: (host: Host, options: ActionOptions) => Promise<Call>;
}

/** Carries it out in the session. */
export async function runWork(
  { session, isRepeatable, call }: Work,
  options: ActionOptions,
): Promise<void> {
  await runAction(session, { ...options, isRepeatable }, async host =>
    session.driver.call(await call(host, options), options),
  );
}

/**
 * A write that runs only as part of a batch job. `defer()` makes one.
 *
 * @example
 * const job = await spark.submit([orders.writeParquet('out/orders').defer()], { name: 'Orders' });
 */
export class DeferredWrite {
  readonly #work: Work;

  /** @internal */
  constructor(work: Work) {
    this.#work = work;
  }

  /**
   * Compiles the query and uploads what it needs.
   *
   * @internal
   */
  prepare(options: ActionOptions = {}): Promise<Call> {
    const run = { ...options, inBatch: true, isRepeatable: false };
    return runAction(this.#work.session, run, host => this.#work.call(host, options));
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
