import type { ActionOptions } from '../../session/driver.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { someText, wholeNumber } from '../../support/arguments.js';
import { misuse, PendingWrite } from './pending-write.js';
import { writeWork } from './write-call.js';
import type { Writable, WritePlan, WriteTarget } from './write-plan.js';

/**
 * The promise of a write, with its options.
 *
 * @example
 * await orders.writeParquet('out/orders').partitionBy(o => o.category).overwrite();
 */
export class Write<T> extends PendingWrite {
  #plan: WritePlan;

  /** @internal */
  constructor(query: Writable, target: WriteTarget, options?: ActionOptions) {
    super(query.session, () => writeWork(this.#plan), options);
    this.#plan = {
      query,
      target,
      mode: 'create',
      partitionBy: [],
      header: false,
      escapeFormulas: false,
    };
  }

  /**
   * Replaces the target's rows if it exists, once the new ones are all written. The query may not
   * read it, unless it has transactions.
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
   * Compresses the files with a codec that their format has, such as `'gzip'` or `'zstd'`, or `'none'`.
   *
   * @example
   * await orders.writeCsv('out/orders').compression('gzip');
   */
  compression(codec: string): this {
    return this.change(() => ({ compression: someText("A codec's name", codec) }));
  }

  /**
   * Gives a new table this format, such as `'delta'`. One that exists must have it already.
   *
   * @example
   * await orders.writeTable('sales.orders').format('delta');
   */
  format(name: string): this {
    return this.change(() => ({ provider: someText("A format's name", name) }));
  }

  /**
   * Divides a new table's rows among so many buckets by a key, so that a join on it needs no shuffle.
   *
   * @example
   * await orders.writeTable('sales.orders').bucketBy(16, o => o.customerId);
   */
  bucketBy(count: number, key: (row: T) => unknown): this {
    return this.change(() => ({
      buckets: { count: wholeNumber('bucketBy', count, 1), key: captureLambda(key) },
    }));
  }

  /** @internal */
  protected change(changes: (plan: WritePlan) => Partial<WritePlan>): this {
    return this.beforeStart(() => {
      this.#plan = { ...this.#plan, ...changes(this.#plan) };
    });
  }

  #inMode(mode: WritePlan['mode']): this {
    return this.change(plan => {
      if (plan.mode === 'create' || plan.mode === mode) return { mode };
      throw misuse('A write cannot both overwrite() and append(). Remove one.');
    });
  }
}
