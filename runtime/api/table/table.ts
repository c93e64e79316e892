import { compose } from '../../../codegen/analysis/compose.js';
import type { Change } from '../../../codegen/queries/changes/change.js';
import type { Plan } from '../../../codegen/queries/plan/plan.js';
import type { ActionOptions } from '../../session/driver.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { invalidArgument } from '../../support/arguments.js';
import type { QueryContext } from '../actions/query-context.js';
import type { Predicate, Selector } from '../query/lambda.js';
import { planOf, Query, type Key, type Step } from '../query/query.js';
import { misuse, PendingWrite } from '../write/pending-write.js';
import { changeWork, type Target } from './change-work.js';
import { Merge } from './merge.js';

/**
 * A Delta or Iceberg table, each change to which is one transaction. As a query, it gives the rows
 * that the table has when an action runs.
 *
 * @example
 * const stored = spark.table<Order>('sales.orders');
 * await stored.upsert(orders, o => o.id);
 */
export class Table<T> extends Query<T> {
  readonly #name: readonly string[];

  /** @internal */
  constructor(session: QueryContext, plan: Plan, name: readonly string[]) {
    super(session, plan);
    this.#name = name;
  }

  /**
   * Replaces each row that has the key of a given row, and adds the others. Here null is a key like
   * any other. Two given rows with one key are an error.
   *
   * @example
   * await spark.table<Order>('sales.orders').upsert(orders, o => o.id);
   */
  upsert(rows: Query<T>, key: Selector<T, unknown>, options?: ActionOptions): PendingWrite {
    const both = captureLambda(key);
    const source = {
      other: planOf('upsert', rows, this.session),
      leftKey: both,
      rightKey: both,
      isUpsert: true,
    };
    const clauses = [
      { action: 'update', values: compose('(target, source) => source', [], both) },
      { action: 'insert', values: compose('source => source', [], both) },
    ] as const;
    return this.#start('upsert', { source, clauses }, options);
  }

  /**
   * Sets some properties of the rows that match.
   *
   * @example
   * await spark.table<Order>('sales.orders').update(o => o.id === 7, o => ({ amount: o.amount * 2 }));
   */
  update(
    predicate: Predicate<T>,
    changes: Selector<T, Partial<T>>,
    options?: ActionOptions,
  ): PendingWrite {
    const clause = {
      action: 'update',
      condition: captureLambda(predicate),
      values: captureLambda(changes),
    } as const;
    return this.#start('update', { clauses: [clause] }, options);
  }

  /**
   * Removes the rows that match.
   *
   * @example
   * await spark.table<Order>('sales.orders').delete(o => o.amount === 0);
   */
  delete(predicate: Predicate<T>, options?: ActionOptions): PendingWrite {
    return this.#start(
      'delete',
      { clauses: [{ action: 'delete', condition: captureLambda(predicate) }] },
      options,
    );
  }

  /**
   * Pairs each source row with the table's rows that have its key, as `join` would, for clauses to
   * act on. Two source rows for one row of the table are an error.
   *
   * @example
   * await spark.table<Order>('sales.orders').merge(orders, o => o.id, o => o.id).insert(o => o).do();
   */
  merge<S, K>(source: Query<S>, targetKey: Key<T, K>, sourceKey: Key<S, K>): Merge<T, S> {
    if (typeof sourceKey !== 'function') {
      throw invalidArgument(
        'merge',
        'a key for each side, as in `merge(rows, t => t.id, s => s.id)`',
        sourceKey,
      );
    }
    return new Merge(this.#target('merge'), {
      other: planOf('merge', source, this.session),
      leftKey: captureLambda(targetKey),
      rightKey: captureLambda(sourceKey),
      isUpsert: false,
    });
  }

  /**
   * To TypeScript, `table.where(…)` is still a table. So it is one, which refuses to be changed.
   *
   * @internal
   */
  override followedBy<R>(step: Step): Query<R> {
    return new Table(this.session, super.followedBy(step).plan, this.#name);
  }

  #start(
    method: string,
    change: Omit<Change, 'table'>,
    options: ActionOptions | undefined,
  ): PendingWrite {
    const work = changeWork(this.#target(method), change);
    return new PendingWrite(this.session, () => work, options);
  }

  #target(method: string): Target {
    const { session, plan } = this;
    if (plan.kind === 'source') return { session, table: plan, name: this.#name };
    throw misuse(
      `\`${method}\` applies to what \`spark.table\` gave, and not to a query made from that. Choose the rows with its own functions.`,
    );
  }
}
