import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { ActionOptions } from '../../session/driver.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { rethrowFromHere } from '../../support/rethrow-from-here.js';
import { DeferredWrite } from './deferred-write.js';
import { withWriteCall } from './write-call.js';
import type { Writable, WritePlan, WriteTarget } from './write-plan.js';

/**
 * The promise of a write. It starts on the next microtask, awaited or not, so set its options in
 * the statement that makes it. A failure that nothing awaits is an unhandled rejection.
 *
 * @example
 * await orders.writeParquet('out/orders').partitionBy(o => o.category).overwrite();
 */
export class Write<T> implements Promise<void> {
  readonly [Symbol.toStringTag] = 'Write';
  /**
   * Fulfils when the write has ended, however it did.
   *
   * @internal
   */
  readonly over: Promise<void>;
  readonly #result: Promise<void>;
  #plan: WritePlan;
  #started = false;
  /** Why it must not start. */
  #withdrawn: { readonly reason: unknown } | undefined;

  /** @internal */
  constructor(query: Writable, target: WriteTarget, options: ActionOptions = {}) {
    this.#plan = {
      query,
      target,
      mode: 'create',
      partitionBy: [],
      header: false,
      escapeFormulas: false,
    };
    const work = Promise.resolve()
      .then(() => this.#run(options))
      .catch(rethrowFromHere());
    this.over = work.catch(() => undefined);
    query.session.driver.track(work);
    query.session.onWrite?.(this.over);
    // Our handlers mark `work` as handled, so only a new promise can be an unhandled rejection.
    this.#result = work.then();
  }

  /**
   * Replaces the target if it exists, once the new rows are all written. The query may not read it.
   *
   * @example
   * await orders.writeTable('orders_copy').overwrite();
   */
  overwrite(): this {
    return this.#inMode('overwrite');
  }

  /**
   * Adds to the target if it exists. A table's columns are matched by name.
   *
   * @example
   * await orders.writeTable('order_history').append();
   */
  append(): this {
    return this.#inMode('append');
  }

  /**
   * Writes a folder for each value of a key, which later filters on it can skip. For folders within
   * folders, call it again.
   *
   * @example
   * await orders.writeParquet('out/orders').partitionBy(o => o.category);
   */
  partitionBy(key: (row: T) => unknown): this {
    return this.change(plan => ({ partitionBy: [...plan.partitionBy, captureLambda(key)] }));
  }

  /**
   * Keeps the write from starting, so that `spark.submit` can run it as a batch job.
   *
   * @example
   * await spark.submit([orders.writeParquet('out/orders').defer()], { name: 'Orders' });
   */
  defer(): DeferredWrite {
    this.#requireWaiting();
    this.#withdraw(misuse('This write was deferred. Pass what defer() returned to spark.submit.'));
    return new DeferredWrite(this.#plan);
  }

  /** As on any promise. */
  then<Value = void, Recovered = never>(
    onWritten?: ((value: undefined) => Value | PromiseLike<Value>) | null,
    onFailed?: ((reason: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Value | Recovered> {
    return (this.#result as Promise<undefined>).then(onWritten, onFailed);
  }

  /** As on any promise. */
  catch<Recovered = never>(
    onFailed?: ((reason: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Recovered | undefined> {
    return this.then<undefined, Recovered>(undefined, onFailed);
  }

  /** As on any promise. */
  finally(onSettled?: (() => void) | null): Promise<void> {
    return this.#result.finally(onSettled);
  }

  /** @internal */
  protected change(changes: (plan: WritePlan) => Partial<WritePlan>): this {
    this.#requireWaiting();
    try {
      this.#plan = { ...this.#plan, ...changes(this.#plan) };
    } catch (error) {
      // It would otherwise start without the option that failed.
      this.#withdraw(error);
      throw error;
    }
    return this;
  }

  #inMode(mode: WritePlan['mode']): this {
    return this.change(plan => {
      if (plan.mode === 'create' || plan.mode === mode) return { mode };
      throw misuse('A write cannot both overwrite() and append(). Remove one.');
    });
  }

  #requireWaiting(): void {
    if (!this.#started && !this.#withdrawn) return;
    throw misuse(
      'This write has already started or been deferred. Set all its options in the statement ' +
        'that makes it, with no `await` in between.',
    );
  }

  #withdraw(reason: unknown): void {
    this.#withdrawn = { reason };
    // The caller caused this or was told of it, so it must not be an unhandled rejection.
    this.#result.catch(() => undefined);
  }

  async #run(options: ActionOptions): Promise<void> {
    this.#started = true;
    if (this.#withdrawn) throw this.#withdrawn.reason;
    const { query, mode } = this.#plan;
    // A failed append to a database, or through some committers, may have added some of its rows.
    const run = { ...options, isRepeatable: mode !== 'append' };
    await withWriteCall(this.#plan, run, call => query.session.driver.call(call, options));
  }
}

function misuse(explanation: string): TypesparkError {
  return new TypesparkError('INVALID_ARGUMENT', explanation);
}
