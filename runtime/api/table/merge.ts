import type { Change, Clause } from '../../../codegen/queries/changes/change.js';
import type { ActionOptions } from '../../session/driver.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { markUnusable } from '../../snapshot/values/marks.js';
import { captureIfGiven } from '../query/lambda.js';
import { DeferredWrite, type Work } from '../write/deferred-write.js';
import { misuse, PendingWrite } from '../write/pending-write.js';
import { changeWork, type Target } from './change-work.js';

/**
 * What to do with each source row of a merge. For each, the first clause that applies is carried
 * out. Nothing runs until `do()`.
 *
 * @example
 * await spark
 *   .table<Order>('sales.orders')
 *   .merge(orders, target => target.id, source => source.id)
 *   .delete((_, source) => source.amount === 0)
 *   .update((_, source) => ({ amount: source.amount }))
 *   .insert(source => source)
 *   .do();
 */
export class Merge<T, S> {
  readonly #target: Target;
  readonly #source: Change['source'];
  readonly #clauses: readonly Clause[];

  /** @internal */
  constructor(target: Target, source: Change['source'], clauses: readonly Clause[] = []) {
    this.#target = target;
    this.#source = source;
    this.#clauses = clauses;
  }

  /**
   * Sets some properties of the row that has the source row's key.
   *
   * @example
   * merge.update((_, source) => ({ amount: source.amount }), (target, source) => source.placedAt > target.placedAt);
   */
  update(
    changes: (target: T, source: S) => Partial<T>,
    condition?: (target: T, source: S) => unknown,
  ): Merge<T, S> {
    return this.#with({
      action: 'update',
      values: captureLambda(changes),
      condition: captureIfGiven(condition),
    });
  }

  /**
   * Removes the row that has the source row's key.
   *
   * @example
   * merge.delete((_, source) => source.amount === 0);
   */
  delete(condition?: (target: T, source: S) => unknown): Merge<T, S> {
    return this.#with({ action: 'delete', condition: captureIfGiven(condition) });
  }

  /**
   * Adds a row where the table has none with the source row's key.
   *
   * @example
   * merge.insert(source => source, source => source.amount > 0);
   */
  insert(row: (source: S) => T, condition?: (source: S) => unknown): Merge<T, S> {
    return this.#with({
      action: 'insert',
      values: captureLambda(row),
      condition: captureIfGiven(condition),
    });
  }

  /**
   * Runs the merge, as one transaction. Each call runs it again.
   *
   * @example
   * await merge.insert(source => source).do();
   */
  do(options?: ActionOptions): Promise<void> {
    return new PendingWrite(this.#target.session, () => this.#work(), options).then();
  }

  /**
   * The merge for `spark.submit` to run as a batch job.
   *
   * @example
   * await spark.submit([merge.insert(source => source).defer()]);
   */
  defer(): DeferredWrite {
    return new DeferredWrite(this.#work());
  }

  #with(clause: Clause): Merge<T, S> {
    const isInsert = ({ action }: Clause): boolean => action === 'insert';
    const before = this.#clauses.find(
      each => !each.condition && isInsert(each) === isInsert(clause),
    );
    if (before) {
      throw misuse(
        `This \`${clause.action}\` would never apply, since the \`${before.action}\` before it has no condition and takes every row.`,
      );
    }
    return new Merge(this.#target, this.#source, [...this.#clauses, clause]);
  }

  #work(): Work {
    if (this.#clauses.length === 0)
      throw misuse('A merge needs an `update`, a `delete` or an `insert`.');
    return changeWork(this.#target, { source: this.#source, clauses: this.#clauses });
  }
}

markUnusable(Merge.prototype, 'a query');

// A table's other changes run when they are awaited, so awaiting a merge must not pass in silence.
// It is not in the class, where it would make TypeScript take a merge for a promise.
Reflect.defineProperty(Merge.prototype, 'then', {
  value(): never {
    throw misuse('This merge was awaited, but it has not run. End it with `.do()`.');
  },
});
