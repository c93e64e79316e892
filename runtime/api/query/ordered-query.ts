import type { Schema } from '../../rows/schema/schema.js';
import type { AsyncOptions, AsyncSelector } from './async-options.js';
import type { Predicate, Selector } from './lambda.js';
import type { Query } from './query.js';
import type { WindowFunctions } from './window-functions.js';
import type { WindowSpec } from './window-spec.js';

declare const callOrderByFirst: unique symbol;

/** The mark of a query that has an order. Its name is what the compiler says is missing. */
export interface Ordered {
  readonly [callOrderByFirst]: true;
}

/**
 * A query whose rows have an order, and so can `skip` and `thenBy`.
 *
 * @example
 * const page = orders.orderBy(o => o.id).skip(100).take(50);
 */
export interface OrderedQuery<T> extends Query<T>, Ordered {
  where<S extends T>(predicate: (row: T) => row is S): OrderedQuery<S>;
  where(predicate: Predicate<T>): this;
  select<R>(selector: Selector<T, R>): OrderedQuery<R>;
  selectAsync<R>(
    selector: AsyncSelector<T, NoInfer<R>>,
    type: Schema<R>,
    options?: AsyncOptions,
  ): OrderedQuery<R>;
  selectMany<I, R = I>(
    items: Selector<T, readonly I[] | null | undefined>,
    combine?: (row: T, item: I) => R,
  ): OrderedQuery<R>;
  withWindow<R>(
    spec: (spec: WindowSpec<T>) => WindowSpec<T>,
    selector: (row: T, window: WindowFunctions<T>) => R,
  ): OrderedQuery<R>;
}
