import { inspect } from 'node:util';
import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { compose } from '../../../codegen/analysis/compose.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { compile, compileCallback } from '../../../codegen/queries/compile.js';
import { jobText } from '../../../codegen/queries/job/job-text.js';
import type { Job } from '../../../codegen/queries/job/job.js';
import type { Host } from '../../../codegen/queries/plan/host.js';
import type { Plan } from '../../../codegen/queries/plan/plan.js';
import type { ResolveOptions } from '../../../codegen/queries/plan/source.js';
import { forEachAction, type ForEach } from '../../executors/for-each/for-each.js';
import { collect } from '../../rows/results/collect.js';
import { pull, type PullOptions } from '../../rows/results/pull.js';
import { jobCall } from '../../session/calls.js';
import type { ActionOptions } from '../../session/driver.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { invalidArgument, wholeNumber } from '../../support/arguments.js';
import { rethrowFromHere } from '../../support/rethrow-from-here.js';
import { ActionCaches } from '../actions/awaited-rows.js';
import { hostFor, preview } from '../actions/host.js';
import type { QueryContext } from '../actions/query-context.js';
import { runAction } from '../actions/run-action.js';
import { concurrencyOf, type AsyncOptions } from './async-options.js';
import { schemaOf, summariesOf, type ColumnSchema, type ColumnSummary } from './columns.js';
import { around, type Predicate, type Selector } from './lambda.js';

/** A lambda that may be left out, then the options. */
export type WithLambda<F> = [options?: ActionOptions] | [lambda: F, options?: ActionOptions];

/** The lambda may be left out only where the rows are values of this type already. */
export type OfValues<T, V> =
  | [selector: Selector<T, V>, options?: ActionOptions]
  | ([T] extends [V] ? [options?: ActionOptions] : never);

const SHOWN_ROWS = 20;

/** The actions of a query that bring something back. Each runs the query anew. */
export abstract class QueryResults<T> {
  /** @internal */
  readonly session: QueryContext;
  /** @internal */
  readonly plan: Plan;

  /** @internal */
  constructor(session: QueryContext, plan: Plan) {
    this.session = session;
    this.plan = plan;
  }

  /**
   * Every row. For more than fits in memory, use `pull`.
   *
   * @example
   * const rows = await orders.toArray();
   */
  toArray(options: ActionOptions = {}): Promise<T[]> {
    return this.#fetch(this.plan, options);
  }

  /**
   * The rows one by one, in constant memory.
   *
   * @example
   * for await (const order of orders.pull()) console.log(order.id);
   */
  async *pull(options: PullOptions = {}): AsyncGenerator<T, void> {
    const rethrow = rethrowFromHere();
    const awaited = new ActionCaches(this.session.driver);
    try {
      const query = await compile(this.plan, hostFor(this.session, { ...options, awaited }));
      yield* pull<T>(this.session.driver, query, options);
    } catch (error) {
      rethrow(error);
    } finally {
      awaited.release();
    }
  }

  /**
   * How many rows there are, or how many match.
   *
   * @example
   * const large = await orders.count(o => o.amount > 1000);
   */
  async count(...args: WithLambda<Predicate<T>>): Promise<number> {
    const { lambda, options } = split('count', args);
    return this.#aggregate(this.#matching(lambda), compose('g => g.count()'), options);
  }

  /**
   * The first row, or the first that matches. Having none is the error `NO_ROWS`.
   *
   * @example
   * const largest = await orders.orderByDescending(o => o.amount).first();
   */
  async first(...args: WithLambda<Predicate<T>>): Promise<T> {
    const rows = await this.#head(1, split('first', args));
    if (rows.length > 0) return rows[0] as T;
    throw new TypesparkError('NO_ROWS', '`first` found no rows. Use `firstOrNull` to allow that.');
  }

  /**
   * The first row, or the first that matches, or `null`.
   *
   * @example
   * const refund = await orders.firstOrNull(o => o.amount < 0);
   */
  async firstOrNull(...args: WithLambda<Predicate<T>>): Promise<T | null> {
    const [row = null] = await this.#head(1, split('firstOrNull', args));
    return row;
  }

  /**
   * The only row, or the only one that matches. Any other number of rows is an error.
   *
   * @example
   * const order = await orders.single(o => o.id === 7);
   */
  async single(...args: WithLambda<Predicate<T>>): Promise<T> {
    const rows = await this.#head(2, split('single', args));
    if (rows.length === 1) return rows[0] as T;
    throw rows.length === 0
      ? new TypesparkError('NO_ROWS', '`single` found no rows. Use `firstOrNull` to allow that.')
      : new TypesparkError(
          'MORE_THAN_ONE_ROW',
          '`single` found several rows. Use `first` to allow that.',
        );
  }

  /**
   * Whether there is any row, or any that matches.
   *
   * @example
   * if (await orders.any(o => o.amount < 0)) console.log('There are refunds.');
   */
  async any(...args: WithLambda<Predicate<T>>): Promise<boolean> {
    const { lambda, options } = split('any', args);
    return this.#exists(lambda, options);
  }

  /**
   * Whether every row matches. It is true of no rows.
   *
   * @example
   * const valid = await orders.all(o => o.amount >= 0);
   */
  async all(predicate: Predicate<T>, options: ActionOptions = {}): Promise<boolean> {
    return !(await this.#exists(around('row => !f(row)', captureLambda(predicate)), options));
  }

  /**
   * The total of a number from each row. Nulls are passed over, and no rows add up to 0.
   *
   * @example
   * const revenue = await orders.sum(o => o.amount);
   */
  sum(...args: OfValues<T, number | null | undefined>): Promise<number>;
  sum(...args: OfValues<T, bigint | null | undefined>): Promise<bigint>;
  sum(...args: WithLambda<Selector<T, unknown>>): Promise<number | bigint> {
    return this.#overValues('sum', args);
  }

  /**
   * The mean of a number from each row. Nulls are passed over, and no rows give `null`.
   *
   * @example
   * const typical = await orders.average(o => o.amount);
   */
  average(...args: OfValues<T, number | null | undefined>): Promise<number | null> {
    return this.#overValues('average', args);
  }

  /**
   * The least of a value from each row. Nulls are passed over, and no rows give `null`.
   *
   * @example
   * const earliest = await orders.min(o => o.placedAt);
   */
  min<V = T>(...args: WithLambda<Selector<T, V>>): Promise<NonNullable<V> | null> {
    return this.#overValues('min', args);
  }

  /**
   * The greatest of a value from each row. Nulls are passed over, and no rows give `null`.
   *
   * @example
   * const largest = await orders.max(o => o.amount);
   */
  max<V = T>(...args: WithLambda<Selector<T, V>>): Promise<NonNullable<V> | null> {
    return this.#overValues('max', args);
  }

  /**
   * Runs a callback for each row on the executors, once `do` is called. What it adds to outside
   * numbers, booleans and strings comes back.
   *
   * @example
   * let total = 0;
   * await orders.forEach(o => { total += o.amount; }).do();
   */
  forEach(callback: (row: T) => unknown): ForEach {
    return this.#forEach(callback);
  }

  /**
   * Like `forEach`, for a callback that is awaited, several at a time.
   *
   * @example
   * await orders.forEachAsync(o => fetch(`https://example.com/ship/${o.id}`, { method: 'POST' })).do();
   */
  forEachAsync(callback: (row: T) => unknown, options: AsyncOptions = {}): ForEach {
    return this.#forEach(callback, concurrencyOf('forEachAsync', options));
  }

  /**
   * The name and Spark type of each column.
   *
   * @example
   * console.table(await orders.schema());
   */
  schema(options: ActionOptions = {}): Promise<ColumnSchema[]> {
    const run = { ...options, dryRun: true, isRepeatable: false };
    return runAction(this.session, run, host => schemaOf(this.plan, host)).catch(rethrowFromHere());
  }

  /**
   * For each column: how many values and nulls it has, and their mean, deviation and extremes.
   *
   * @example
   * console.table(await orders.describe());
   */
  describe(options: ActionOptions = {}): Promise<ColumnSummary[]> {
    return runAction(this.session, { ...options, isRepeatable: false }, host =>
      summariesOf(this.session.driver, this.plan, host, options),
    ).catch(rethrowFromHere());
  }

  /**
   * Prints the first rows as a table: 20, unless told otherwise.
   *
   * @example
   * await orders.show(5);
   */
  async show(
    ...args: [options?: ActionOptions] | [count: number, options?: ActionOptions]
  ): Promise<void> {
    const [count = SHOWN_ROWS, options = {}] =
      typeof args[0] === 'object' ? [undefined, args[0]] : [args[0], args[1]];
    const rows = wholeNumber('show', count, 0);
    const table = this.#run(options, host =>
      preview(this.session.driver, host, this.plan, rows, options),
    );
    console.log(await table.catch(rethrowFromHere()));
  }

  /**
   * Spark's physical plan for this query.
   *
   * @example
   * console.log(await orders.where(o => o.amount > 1000).explain());
   */
  explain(options: ActionOptions = {}): Promise<string> {
    return this.#dryRun(options)
      .then(job => this.session.driver.call(jobCall('queries.explain', { job }), options))
      .catch(rethrowFromHere());
  }

  /**
   * The Spark SQL that this query becomes.
   *
   * @example
   * console.log(await orders.where(o => o.amount > 1000).toSql());
   */
  toSql(options: ActionOptions = {}): Promise<string> {
    return this.#dryRun(options).then(jobText).catch(rethrowFromHere());
  }

  /**
   * What `console.log` shows, which is most often a sign of a forgotten action.
   *
   * @internal
   */
  [inspect.custom](): string {
    return 'Query { await toArray() or show() for its rows }';
  }

  /**
   * The plan, for use inside another query.
   *
   * @internal
   */
  planFor(session: QueryContext): Plan {
    if (session.driver === this.session.driver) return this.plan;
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      'These queries belong to different connections. Move the rows of one with `spark.push(query.pull())`.',
    );
  }

  #forEach(callback: unknown, concurrency?: number): ForEach {
    return forEachAction(
      this.session.executors,
      callback,
      (lambda, options, use) =>
        runAction(this.session, { ...options, isRepeatable: false }, async host =>
          use(await compileCallback(this.plan, lambda, host)),
        ),
      concurrency,
    );
  }

  async #dryRun(options: ActionOptions): Promise<Job> {
    const { job } = await this.#run({ ...options, dryRun: true }, host => compile(this.plan, host));
    return job;
  }

  async #fetch<R>(plan: Plan, options: ActionOptions): Promise<R[]> {
    return this.#run(options, async host =>
      collect<R>(this.session.driver, await compile(plan, host), options),
    ).catch(rethrowFromHere());
  }

  #run<R>(options: ResolveOptions, action: (host: Host) => Promise<R>): Promise<R> {
    return runAction(this.session, { ...options, isRepeatable: true }, action);
  }

  #matching(predicate: CapturedFunction | undefined): Plan {
    return predicate ? { kind: 'where', input: this.plan, predicate } : this.plan;
  }

  #head(count: number, { lambda, options }: Arguments): Promise<T[]> {
    return this.#fetch({ kind: 'take', input: this.#matching(lambda), count }, options);
  }

  async #exists(predicate: CapturedFunction | undefined, options: ActionOptions): Promise<boolean> {
    const marks: Plan = {
      kind: 'select',
      input: this.#matching(predicate),
      selector: compose('() => true'),
    };
    const rows = await this.#fetch({ kind: 'take', input: marks, count: 1 }, options);
    return rows.length > 0;
  }

  async #overValues<R>(method: string, args: readonly unknown[]): Promise<R> {
    const { lambda = compose('row => row'), options } = split(method, args);
    return this.#aggregate(this.plan, around(`g => g.${method}(f)`, lambda), options);
  }

  async #aggregate<R>(input: Plan, selector: CapturedFunction, options: ActionOptions): Promise<R> {
    const [result] = await this.#fetch<R>(
      { kind: 'group', input, key: undefined, selector },
      options,
    );
    return result as R;
  }
}

interface Arguments {
  readonly lambda: CapturedFunction | undefined;
  readonly options: ActionOptions;
}

function split(method: string, [first, second]: readonly unknown[]): Arguments {
  const isLambda = typeof first === 'function';
  const options = (isLambda ? second : (first ?? second)) ?? {};
  if (typeof options !== 'object')
    throw invalidArgument(method, 'a function or `{ signal }`', options);
  return { lambda: isLambda ? captureLambda(first) : undefined, options };
}
