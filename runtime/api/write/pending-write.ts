import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { ActionOptions } from '../../session/driver.js';
import { rethrowFromHere } from '../../support/rethrow-from-here.js';
import type { QueryContext } from '../actions/query-context.js';
import { DeferredWrite, runWork, type Work } from './deferred-write.js';

/**
 * The promise of a write, or of a change to a table. It starts on the next microtask, awaited or
 * not, so set its options in the statement that makes it. A failure that nothing awaits is an
 * unhandled rejection.
 *
 * @example
 * const pending: PendingWrite = spark.table<Order>('sales.orders').delete(o => o.amount === 0);
 * await pending;
 */
export class PendingWrite implements Promise<void> {
  readonly [Symbol.toStringTag] = 'Write';
  /**
   * Fulfils when the write has ended, however it did.
   *
   * @internal
   */
  readonly over: Promise<void>;
  readonly #result: Promise<void>;
  readonly #work: () => Work;
  #started = false;
  /** Why it must not start. */
  #withdrawn: { readonly reason: unknown } | undefined;

  /** @internal */
  constructor(session: QueryContext, work: () => Work, options: ActionOptions = {}) {
    this.#work = work;
    const running = Promise.resolve()
      .then(() => this.#run(options))
      .catch(rethrowFromHere());
    this.over = running.catch(() => undefined);
    session.driver.track(running);
    session.onWrite?.(this.over);
    // Our handlers mark `running` as handled, so only a new promise can be an unhandled rejection.
    this.#result = running.then();
  }

  /**
   * Keeps it from starting, so that `spark.submit` can run it as a batch job.
   *
   * @example
   * await spark.submit([orders.writeParquet('out/orders').defer()], { name: 'Orders' });
   */
  defer(): DeferredWrite {
    this.#requireWaiting();
    this.#withdraw(misuse('This write was deferred. Pass what defer() returned to spark.submit.'));
    return new DeferredWrite(this.#work());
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
  protected beforeStart(setOption: () => void): this {
    this.#requireWaiting();
    try {
      setOption();
    } catch (error) {
      // It would otherwise start without the option that failed.
      this.#withdraw(error);
      throw error;
    }
    return this;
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
    await runWork(this.#work(), options);
  }
}

export function misuse(explanation: string): TypesparkError {
  return new TypesparkError('INVALID_ARGUMENT', explanation);
}
