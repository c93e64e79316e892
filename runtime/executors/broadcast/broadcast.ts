import type { ActionOptions } from '../../session/driver.js';

/**
 * A read-only value that is sent to each executor once, however many queries use it.
 *
 * @example
 * const rates = await spark.broadcast(new Map([['books', 0.05]]));
 * await orders.select(o => o.amount * (rates.value.get(o.category) ?? 0.2)).toArray();
 * await rates.destroy();
 */
export interface Broadcast<T> extends AsyncDisposable {
  /** A read-only copy of the value as it was when broadcast, in a lambda or anywhere else. */
  readonly value: T;

  /** Frees it on the cluster. From then on a query that uses it fails with BROADCAST_DESTROYED. */
  destroy(options?: ActionOptions): Promise<void>;
}
