import { randomInt } from 'node:crypto';
import { compose } from '../../../codegen/analysis/compose.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { JoinKeys, JoinKind, Plan } from '../../../codegen/queries/plan/plan.js';
import { isOrdered } from '../../../codegen/queries/plan/plan.js';
import type { Schema } from '../../rows/schema/schema.js';
import { slotOfSchema } from '../../rows/schema/slot-of-schema.js';
import { withColumnNames } from '../../rows/schema/with-column-names.js';
import type { ActionOptions } from '../../session/driver.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { markUnusable } from '../../snapshot/values/marks.js';
import { invalidArgument, oneOf, onlyOptions, wholeNumber } from '../../support/arguments.js';
import { rethrowFromHere } from '../../support/rethrow-from-here.js';
import { CachedRows, type StorageLevel } from '../actions/cached-rows.js';
import type { QueryContext } from '../actions/query-context.js';
import { concurrencyOf, type AsyncOptions, type AsyncSelector } from './async-options.js';
import { Cases } from './cases.js';
import { checkpointOf } from './checkpoint.js';
import type { AllRows, Subtotal } from './group.js';
import { GroupedQuery } from './grouped-query.js';
import { captureIfGiven, type Predicate, type Selector } from './lambda.js';
import type { Ordered, OrderedQuery } from './ordered-query.js';
import { QueryWrites } from './query-writes.js';
import type { WindowFunctions } from './window-functions.js';
import { WindowSpec } from './window-spec.js';

type WithoutInput<P> = P extends unknown ? Omit<P, 'input'> : never;
export type Step = WithoutInput<Extract<Plan, { input: Plan }>>;

/** A key may be null on one side and not the other. It joins nothing then. */
export type Key<T, K> = Selector<T, K | null | undefined>;

/**
 * How `asOfJoin` finds a row's partner. Without keys, every row of the other query may be one.
 *
 * @example
 * const on: AsOf<Order, Order, number, Date> = { key: o => o.id, otherKey: o => o.id, time: o => o.placedAt, otherTime: o => o.placedAt };
 */
export interface AsOf<T, U, K, Time> {
  readonly key?: Key<T, K> | undefined;
  readonly otherKey?: Key<U, K> | undefined;
  readonly time: Key<T, Time>;
  readonly otherTime: Key<U, Time>;
}

const JOIN_KINDS: readonly JoinKind[] = ['inner', 'left', 'right', 'outer'];
const NO_KEY = '() => ({})';

/**
 * Rows on Spark. A query is lazy and immutable: each method gives a new one, and nothing runs until
 * an action such as `toArray`. A lambda's captured values are read when it is handed over.
 *
 * @example
 * const ids = await orders.where(o => o.amount > 1000).select(o => o.id).toArray();
 */
export class Query<T> extends QueryWrites<T> {
  /**
   * The rows for which the predicate is truthy.
   *
   * @example
   * orders.where(o => o.amount > floor);
   */
  where<S extends T>(predicate: (row: T) => row is S): Query<S>;
  where(predicate: Predicate<T>): this;
  where(predicate: Predicate<T>): this {
    return this.#keeping({ kind: 'where', predicate: captureLambda(predicate) });
  }

  /**
   * A new row, or a plain value, from each row.
   *
   * @example
   * orders.select(o => ({ id: o.id, gross: o.amount * 1.2 }));
   */
  select<R>(selector: Selector<T, R>): Query<R> {
    return this.followedBy({ kind: 'select', selector: captureLambda(selector) });
  }

  /**
   * What an async function gives for each row, awaited on the executors several at a time. Each
   * action calls it once for each row, unless Spark has to run a task again.
   *
   * @example
   * orders.selectAsync(async o => (await fetch(`https://example.com/status/${o.id}`)).text(), t.string);
   */
  selectAsync<R>(
    selector: AsyncSelector<T, NoInfer<R>>,
    type: Schema<R>,
    options: AsyncOptions = {},
  ): Query<R> {
    const slot = slotOfSchema(type, 'The second argument of `selectAsync`');
    return this.followedBy({
      kind: 'selectAsync',
      selector: captureLambda(selector),
      result: withColumnNames(slot, this.session.driver.naming),
      concurrency: concurrencyOf('selectAsync', options),
    });
  }

  /**
   * A row for each item of an array in each row. `combine` sees the row beside its item.
   *
   * @example
   * posts.selectMany(p => p.tags, (p, tag) => ({ id: p.id, tag }));
   */
  selectMany<I, R = I>(
    items: Selector<T, readonly I[] | null | undefined>,
    combine?: (row: T, item: I) => R,
  ): Query<R> {
    return this.followedBy({
      kind: 'selectMany',
      selector: captureLambda(items),
      combine: captureIfGiven(combine),
    });
  }

  /**
   * Each different row once. Rows are compared by value.
   *
   * @example
   * orders.select(o => o.category).distinct();
   */
  distinct(): this {
    return this.#keeping({ kind: 'distinct', key: undefined });
  }

  /**
   * One row for each key: the first, if the rows have an order.
   *
   * @example
   * orders.orderByDescending(o => o.placedAt).distinctBy(o => o.customerId);
   */
  distinctBy(key: Selector<T, unknown>): this {
    return this.#keeping({ kind: 'distinct', key: captureLambda(key) });
  }

  /**
   * The rows from least to greatest, nulls first. An earlier order breaks ties.
   *
   * @example
   * orders.orderBy(o => o.placedAt);
   */
  orderBy(key: Selector<T, unknown>): OrderedQuery<T> {
    return this.#sorted('orderBy', key, false);
  }

  /**
   * The rows from greatest to least, nulls last. An earlier order breaks ties.
   *
   * @example
   * orders.orderByDescending(o => o.amount);
   */
  orderByDescending(key: Selector<T, unknown>): OrderedQuery<T> {
    return this.#sorted('orderBy', key, true);
  }

  /**
   * Breaks the ties of an order, least first.
   *
   * @example
   * orders.orderBy(o => o.category).thenBy(o => o.id);
   */
  thenBy(this: Query<T> & Ordered, key: Selector<T, unknown>): OrderedQuery<T> {
    return this.#needingOrder('thenBy').#sorted('thenBy', key, false);
  }

  /**
   * Breaks the ties of an order, greatest first.
   *
   * @example
   * orders.orderBy(o => o.category).thenByDescending(o => o.amount);
   */
  thenByDescending(this: Query<T> & Ordered, key: Selector<T, unknown>): OrderedQuery<T> {
    return this.#needingOrder('thenByDescending').#sorted('thenBy', key, true);
  }

  /**
   * At most this many rows: the first, if they have an order.
   *
   * @example
   * orders.orderByDescending(o => o.amount).take(10);
   */
  take(count: number): this {
    if (count >= Number.MAX_SAFE_INTEGER) return this;
    return this.#keeping({ kind: 'take', count: wholeNumber('take', count, 0) });
  }

  /**
   * All but the first rows of an order.
   *
   * @example
   * orders.orderBy(o => o.id).skip(100).take(50);
   */
  skip(this: Query<T> & Ordered, count: number): OrderedQuery<T> {
    const step = { kind: 'skip', count: wholeNumber('skip', count, 0) } as const;
    return this.#needingOrder('skip').#keeping(step) as OrderedQuery<T>;
  }

  /**
   * Each row with this chance. One seed gives the same rows while they lie in the same partitions.
   *
   * @example
   * orders.sample(0.01, { seed: 7 });
   */
  sample(fraction: number, options: { readonly seed?: number | undefined } = {}): this {
    onlyOptions('sample', options, ['seed']);
    const { seed = randomInt(2 ** 47) } = options;
    if (typeof fraction !== 'number' || !(fraction >= 0 && fraction <= 1)) {
      throw invalidArgument('sample', 'a fraction from 0 to 1', fraction);
    }
    if (!Number.isSafeInteger(seed)) throw invalidArgument('seed', 'a whole number', seed);
    return this.#keeping({ kind: 'sample', fraction, seed });
  }

  /**
   * Gathers the rows that share a key. An object or array is a key of several parts.
   *
   * @example
   * orders.groupBy(o => o.category).select(g => ({ category: g.key, orders: g.count() }));
   */
  groupBy<K>(key: Selector<T, K>): GroupedQuery<K, T> {
    return new GroupedQuery(this, captureLambda(key));
  }

  /**
   * Like `groupBy` with an object as its key, with a total over the last property, one over the
   * last two, and so on up to a total of all rows.
   *
   * @example
   * orders.rollup(o => ({ category: o.category, customer: o.customerId })).select(g => ({ ...g.key, orders: g.count() }));
   */
  rollup<K extends object>(key: Selector<T, K>): GroupedQuery<K, T, Subtotal<K, T>> {
    return new GroupedQuery(this, captureLambda(key), 'rollup');
  }

  /**
   * Like `rollup`, with a total over every combination of the key's properties.
   *
   * @example
   * orders.cube(o => ({ category: o.category, customer: o.customerId })).select(g => ({ ...g.key, orders: g.count() }));
   */
  cube<K extends object>(key: Selector<T, K>): GroupedQuery<K, T, Subtotal<K, T>> {
    return new GroupedQuery(this, captureLambda(key), 'cube');
  }

  /**
   * One row that sums up all the rows, even when there are none.
   *
   * @example
   * await orders.aggregate(g => ({ orders: g.count(), total: g.sum(o => o.amount) })).single();
   */
  aggregate<R>(selector: (all: AllRows<T>) => R): Query<R> {
    return this.followedBy({ kind: 'group', key: undefined, selector: captureLambda(selector) });
  }

  /**
   * A row from each row and the rows around it.
   *
   * @example
   * orders.withWindow(
   *   s => s.partitionBy(o => o.customerId).orderBy(o => o.placedAt),
   *   (o, w) => ({ id: o.id, soFar: w.sum(x => x.amount) }),
   * );
   */
  withWindow<R>(
    spec: (spec: WindowSpec<T>) => WindowSpec<T>,
    selector: (row: T, window: WindowFunctions<T>) => R,
  ): Query<R> {
    const built: unknown = typeof spec === 'function' ? spec(new WindowSpec()) : spec;
    if (!(built instanceof WindowSpec)) {
      throw invalidArgument(
        'withWindow',
        'a function that returns a window, such as `s => s.orderBy(…)`',
        built,
      );
    }
    return this.followedBy({
      kind: 'window',
      window: built.definition,
      selector: captureLambda(selector),
    });
  }

  /**
   * A row from each pair whose keys are equal. With `'left'`, `'right'` or `'outer'`, rows that have
   * no partner are paired with `null`.
   *
   * @example
   * orders.join(customers, o => o.customerId, c => c.id, (o, c) => ({ ...o, name: c.name }));
   */
  join<U, K, R, Kind extends JoinKind = 'inner'>(
    other: Query<U>,
    leftKey: Key<T, K>,
    rightKey: Key<U, K>,
    selector: (
      left: NoInfer<Kind> extends 'inner' | 'left' ? T : T | null,
      right: NoInfer<Kind> extends 'inner' | 'right' ? U : U | null,
    ) => R,
    kind?: Kind,
  ): Query<R> {
    return this.followedBy({
      kind: 'join',
      ...this.#keys('join', other, leftKey, rightKey),
      keeps: oneOf('join', kind ?? 'inner', JOIN_KINDS),
      selector: captureLambda(selector),
    });
  }

  /**
   * A row from each pair for which a condition is truthy. Give it an equality between the sides if
   * you can: without one, Spark tries every pair.
   *
   * @example
   * orders.joinOn(bands, (o, band) => o.amount <= band.upTo, (o, band) => ({ id: o.id, upTo: band.upTo }));
   */
  joinOn<U, R, Kind extends JoinKind = 'inner'>(
    other: Query<U>,
    condition: (left: T, right: U) => unknown,
    selector: (
      left: NoInfer<Kind> extends 'inner' | 'left' ? T : T | null,
      right: NoInfer<Kind> extends 'inner' | 'right' ? U : U | null,
    ) => R,
    kind?: Kind,
  ): Query<R> {
    return this.followedBy({
      kind: 'joinOn',
      other: this.#planOf('joinOn', other),
      condition: captureLambda(condition),
      keeps: oneOf('joinOn', kind ?? 'inner', JOIN_KINDS),
      selector: captureLambda(selector),
    });
  }

  /**
   * A row from each row and its partner: the latest row of the other query that has its key and is
   * not after it, or `null`. Of partners that tie, it is the last in that query's order.
   *
   * @example
   * orders.asOfJoin(
   *   archivedOrders,
   *   { key: o => o.customerId, otherKey: a => a.customerId, time: o => o.placedAt, otherTime: a => a.placedAt },
   *   (o, earlier) => ({ id: o.id, before: earlier?.amount }),
   * );
   */
  asOfJoin<U, K, Time extends Date | number | bigint | string, R>(
    other: Query<U>,
    on: AsOf<T, U, K, Time>,
    selector: (left: T, right: U | null) => R,
  ): Query<R> {
    onlyOptions('asOfJoin', on, ['key', 'otherKey', 'time', 'otherTime']);
    if (!on.key !== !on.otherKey) {
      throw invalidArgument('asOfJoin', 'both `key` and `otherKey`, or neither', on);
    }
    if ([on.time, on.otherTime].some(time => typeof time !== 'function')) {
      throw invalidArgument('asOfJoin', 'functions as `time` and `otherTime`', on);
    }
    return this.followedBy({
      kind: 'asOfJoin',
      other: this.#planOf('asOfJoin', other),
      leftKey: captureIfGiven(on.key) ?? compose(NO_KEY),
      rightKey: captureIfGiven(on.otherKey) ?? compose(NO_KEY),
      leftTime: captureLambda(on.time),
      rightTime: captureLambda(on.otherTime),
      selector: captureLambda(selector),
    });
  }

  /**
   * A row from every pair of rows.
   *
   * @example
   * orders.crossJoin(bands, (o, band) => ({ o, band })).where(r => r.o.amount <= r.band.upTo);
   */
  crossJoin<U, R>(other: Query<U>, selector: (left: T, right: U) => R): Query<R> {
    const noKey = compose(NO_KEY);
    return this.followedBy({
      kind: 'join',
      other: this.#planOf('crossJoin', other),
      leftKey: noKey,
      rightKey: noKey,
      keeps: 'inner',
      selector: captureLambda(selector),
    });
  }

  /**
   * The rows whose key is among the other query's, each once.
   *
   * @example
   * customers.semiJoin(orders, c => c.id, o => o.customerId);
   */
  semiJoin<U, K>(other: Query<U>, leftKey: Key<T, K>, rightKey: Key<U, K>): this {
    return this.#keeping({ kind: 'semiJoin', ...this.#keys('semiJoin', other, leftKey, rightKey) });
  }

  /**
   * The rows whose key is not among the other query's.
   *
   * @example
   * customers.antiJoin(orders, c => c.id, o => o.customerId);
   */
  antiJoin<U, K>(other: Query<U>, leftKey: Key<T, K>, rightKey: Key<U, K>): this {
    return this.#keeping({ kind: 'antiJoin', ...this.#keys('antiJoin', other, leftKey, rightKey) });
  }

  /**
   * The rows of both, duplicates kept. Columns match by name.
   *
   * @example
   * orders.union(archivedOrders);
   */
  union(other: Query<T>): Query<T> {
    return this.followedBy({ kind: 'union', other: this.#planOf('union', other) });
  }

  /**
   * The rows that are in both, each once.
   *
   * @example
   * buyers.intersect(reviewers);
   */
  intersect(other: Query<T>): Query<T> {
    return this.followedBy({ kind: 'intersect', other: this.#planOf('intersect', other) });
  }

  /**
   * The rows that are not in the other query, each once.
   *
   * @example
   * buyers.except(reviewers);
   */
  except(other: Query<T>): Query<T> {
    return this.followedBy({ kind: 'except', other: this.#planOf('except', other) });
  }

  /**
   * Sorts each row into the first case whose predicate is truthy, or else into a default case.
   *
   * @example
   * orders.cases(o => o.amount > 1000, o => o.amount > 100);
   */
  cases(...predicates: Predicate<T>[]): Cases<T> {
    return new Cases(
      this,
      predicates.map(predicate => captureLambda(predicate)),
    );
  }

  /**
   * Keeps the rows on the cluster once an action has computed them.
   *
   * @example
   * const large = orders.where(o => o.amount > 1000).cache();
   */
  cache(): this {
    return this.persist();
  }

  /**
   * Like `cache`, with a choice of where the rows are kept.
   *
   * @example
   * const large = orders.where(o => o.amount > 1000).persist('DISK_ONLY');
   */
  persist(level: StorageLevel = 'MEMORY_AND_DISK'): this {
    return this.#keeping({ kind: 'cache', cache: new CachedRows(this.session.driver, level) });
  }

  /**
   * Lets go, at once, of what `cache` or `persist` kept. The query still works.
   *
   * @example
   * large.unpersist();
   */
  unpersist(): this {
    if (this.plan.kind === 'cache') this.plan.cache.release();
    return this;
  }

  /**
   * Computes the rows now, and gives a query that has them and none of the steps that made them.
   *
   * @example
   * const settled = await orders.sample(0.1).checkpoint();
   */
  checkpoint(this: Query<T> & Ordered, options?: ActionOptions): Promise<OrderedQuery<T>>;
  checkpoint(options?: ActionOptions): Promise<Query<T>>;
  async checkpoint(options: ActionOptions = {}): Promise<Query<T>> {
    return new Query(
      this.session,
      await checkpointOf(this.session, this.plan, options).catch(rethrowFromHere()),
    );
  }

  /**
   * Shuffles the rows into this many partitions, with equal keys together if there is a key.
   *
   * @example
   * orders.repartition(8, o => o.customerId);
   */
  repartition(partitions: number, key?: Selector<T, unknown>): Query<T> {
    return this.followedBy({
      kind: 'repartition',
      partitions: wholeNumber('repartition', partitions, 1),
      key: captureIfGiven(key),
    });
  }

  /**
   * Merges partitions, without a shuffle, until there are at most this many.
   *
   * @example
   * await orders.coalesce(1).writeCsv('out/orders');
   */
  coalesce(partitions: number): Query<T> {
    return this.followedBy({
      kind: 'coalesce',
      partitions: wholeNumber('coalesce', partitions, 1),
    });
  }

  /**
   * Prints the first ten rows at this point whenever an action runs, and changes nothing.
   *
   * @example
   * await orders.where(o => o.amount > 1000).spy('large').count();
   */
  spy(label: string): this {
    return this.#keeping({ kind: 'spy', label });
  }

  /** @internal */
  followedBy<R>(step: Step): Query<R> {
    return new Query(this.session, { ...step, input: this.plan });
  }

  /** @internal */
  reportingWrites(onWrite: (over: Promise<void>) => void): Query<T> {
    return new Query({ ...this.session, onWrite }, this.plan);
  }

  /** After a step that keeps the type of the rows and their order. */
  #keeping(step: Step): this {
    return this.followedBy(step) as this;
  }

  #sorted(
    kind: 'orderBy' | 'thenBy',
    key: Selector<T, unknown>,
    descending: boolean,
  ): OrderedQuery<T> {
    return this.followedBy({ kind, key: captureLambda(key), descending }) as OrderedQuery<T>;
  }

  #needingOrder(method: string): this {
    if (isOrdered(this.plan)) return this;
    throw new TypesparkError(
      'UNORDERED_QUERY',
      `\`${method}\` needs an order, and rows on Spark have none until they are given one. Call \`orderBy\` first.`,
    );
  }

  #keys<U>(
    method: string,
    other: Query<U>,
    left: Selector<T, unknown>,
    right: Selector<U, unknown>,
  ): JoinKeys {
    return {
      other: this.#planOf(method, other),
      leftKey: captureLambda(left),
      rightKey: captureLambda(right),
    };
  }

  #planOf<U>(method: string, other: Query<U>): Plan {
    return planOf(method, other, this.session);
  }
}

/** The plan of an argument that must be a query of this session. */
export function planOf(method: string, other: unknown, session: QueryContext): Plan {
  if (other instanceof Query) return other.planFor(session);
  throw invalidArgument(method, 'a query, such as `spark.push(rows)`', other);
}

markUnusable(Query.prototype, 'a query');
