import type { Predicate, Selector } from './lambda.js';

/** What a group and a window both compute over their rows. Nulls are passed over. */
export interface Aggregates<T> {
  /**
   * How many rows there are, or how many match.
   *
   * @example
   * g => g.count(o => o.amount > 1000)
   */
  count(predicate?: Predicate<T>): number;

  /**
   * The total, which is 0 when there is nothing to add.
   *
   * @example
   * g => g.sum(o => o.amount)
   */
  sum(selector: Selector<T, number | null | undefined>): number;
  sum(selector: Selector<T, bigint | null | undefined>): bigint;

  /**
   * The mean, or `null` when there are no values.
   *
   * @example
   * g => g.average(o => o.amount)
   */
  average(selector: Selector<T, number | null | undefined>): number | null;

  /**
   * The least value, or `null` when there is none.
   *
   * @example
   * g => g.min(o => o.amount)
   */
  min<V>(selector: Selector<T, V>): NonNullable<V> | null;

  /**
   * The greatest value, or `null` when there is none.
   *
   * @example
   * g => g.max(o => o.amount)
   */
  max<V>(selector: Selector<T, V>): NonNullable<V> | null;
}

/**
 * All the rows of a query, as `aggregate` sees them.
 *
 * @example
 * orders.aggregate(g => ({ customers: g.countDistinct(o => o.customerId) }));
 */
export interface AllRows<T> extends Aggregates<T> {
  /**
   * How many different values there are. As in a `Set`, null is one.
   *
   * @example
   * g => g.countDistinct(o => o.customerId)
   */
  countDistinct(selector: Selector<T, unknown>): number;
}

/** `null` where `V` allows it: a group always has rows, but they may all hold null. */
export type NullIfOptional<V> = null extends V ? null : undefined extends V ? null : never;

/**
 * The rows that share a key, as `groupBy(…).select` sees them.
 *
 * @example
 * orders.groupBy(o => o.category).select(g => ({ category: g.key, orders: g.count() }));
 */
export interface Group<K, T> extends AllRows<T> {
  /** What the `groupBy` function gave for these rows. */
  readonly key: K;

  /**
   * The mean.
   *
   * @example
   * g => g.average(o => o.amount)
   */
  average<V extends number | null | undefined>(
    selector: Selector<T, V>,
  ): number | NullIfOptional<V>;

  /**
   * The least value.
   *
   * @example
   * g => g.min(o => o.placedAt)
   */
  min<V>(selector: Selector<T, V>): NonNullable<V> | NullIfOptional<V>;

  /**
   * The greatest value.
   *
   * @example
   * g => g.max(o => o.amount)
   */
  max<V>(selector: Selector<T, V>): NonNullable<V> | NullIfOptional<V>;
}
