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

  /**
   * The standard deviation of a sample, or `null` for fewer than two values.
   *
   * @example
   * g => g.stddev(o => o.amount)
   */
  stddev(selector: Selector<T, number | null | undefined>): number | null;

  /**
   * The variance of a sample, or `null` for fewer than two values.
   *
   * @example
   * g => g.variance(o => o.amount)
   */
  variance(selector: Selector<T, number | null | undefined>): number | null;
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

  /**
   * The rows that match, as a smaller group, which may have none. It makes a pivot's columns.
   *
   * @example
   * g => g.where(o => o.category === 'books').sum(o => o.amount)
   */
  where<S extends T>(predicate: (row: T) => row is S): AllRows<S>;
  where(predicate: Predicate<T>): AllRows<T>;

  /**
   * Whether there is any row, or any that matches.
   *
   * @example
   * g => g.any(o => o.amount < 0)
   */
  any(predicate?: Predicate<T>): boolean;

  /**
   * Whether every row matches. It is true of no rows.
   *
   * @example
   * g => g.all(o => o.amount >= 0)
   */
  all(predicate: Predicate<T>): boolean;

  /**
   * A value from each row, nulls too: in the order of a key, and then in the order of the query.
   *
   * @example
   * g => g.toArray(o => o.id, o => o.placedAt)
   */
  toArray<V>(selector: Selector<T, V>, orderKey?: Selector<T, unknown>): V[];

  /**
   * The row whose key is least, or `null` if none has one. A tie goes to the first in the query's order.
   *
   * @example
   * g => g.minBy(o => o.placedAt)?.amount
   */
  minBy(key: Selector<T, unknown>): T | null;

  /**
   * The row whose key is greatest, or `null` if none has one. A tie goes to the first in the query's order.
   *
   * @example
   * g => g.maxBy(o => o.amount)?.id
   */
  maxBy(key: Selector<T, unknown>): T | null;

  /**
   * The middle value, or the mean of the middle two. It is `null` when there are none.
   *
   * @example
   * g => g.median(o => o.amount)
   */
  median(selector: Selector<T, number | null | undefined>): number | null;

  /**
   * The value that this fraction of the others are below, exactly, and interpolated between two.
   *
   * @example
   * g => g.percentile(o => o.amount, 0.95)
   */
  percentile(selector: Selector<T, number | null | undefined>, fraction: number): number | null;

  /**
   * Pearson's correlation over the rows that have both values, or `null` if either never changes.
   *
   * @example
   * g => g.correlation(o => o.amount, o => o.id)
   */
  correlation(
    first: Selector<T, number | null | undefined>,
    second: Selector<T, number | null | undefined>,
  ): number | null;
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

  /**
   * The row whose key is least. A tie goes to the first in the query's order.
   *
   * @example
   * g => g.minBy(o => o.placedAt).amount
   */
  minBy<V>(key: Selector<T, V>): T | NullIfOptional<V>;

  /**
   * The row whose key is greatest. A tie goes to the first in the query's order.
   *
   * @example
   * g => g.maxBy(o => o.amount).id
   */
  maxBy<V>(key: Selector<T, V>): T | NullIfOptional<V>;

  /**
   * The middle value, or the mean of the middle two.
   *
   * @example
   * g => g.median(o => o.amount)
   */
  median<V extends number | null | undefined>(selector: Selector<T, V>): number | NullIfOptional<V>;

  /**
   * The value that this fraction of the others are below, exactly, and interpolated between two.
   *
   * @example
   * g => g.percentile(o => o.amount, 0.95)
   */
  percentile<V extends number | null | undefined>(
    selector: Selector<T, V>,
    fraction: number,
  ): number | NullIfOptional<V>;
}

/**
 * A group of `rollup` or `cube`. In a total, the properties of the key that it totals over are null.
 *
 * @example
 * orders.rollup(o => ({ category: o.category })).select(g => (g.isTotal.category ? 'all' : g.key.category));
 */
export interface Subtotal<K, T> extends Group<{ [P in keyof K]: K[P] | null }, T> {
  /** For each property of the key, whether this is a total over all its values. */
  readonly isTotal: { readonly [P in keyof K]-?: boolean };
}
