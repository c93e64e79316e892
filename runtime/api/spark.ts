import { parseTableName } from '../../codegen/sql/table-name.js';
import {
  findJob,
  openConnection,
  type BatchJob,
  type Connection,
  type ConnectOptions,
  type FindJobOptions,
  type SubmitOptions,
} from '../connection/index.js';
import type { Broadcast } from '../executors/broadcast/broadcast.js';
import { Executors } from '../executors/executors.js';
import { pushedSource, type PushOptions } from '../rows/push/pushed-source.js';
import type { Schema } from '../rows/schema/schema.js';
import type { ActionOptions } from '../session/driver.js';
import { deltaTableName } from '../session/resolve-path.js';
import { markUnusable } from '../snapshot/values/marks.js';
import { invalidArgument, onlyOptions } from '../support/arguments.js';
import { rethrowFromHere } from '../support/rethrow-from-here.js';
import type { QueryContext } from './actions/query-context.js';
import { Query } from './query/query.js';
import { rangeSource } from './read/range-source.js';
import { Reader, type Row } from './read/reader.js';
import { execute, sqlSource } from './read/sql-source.js';
import { tableSource } from './read/table-source.js';
import { Table } from './table/table.js';
import { prepareWrites, type DeferredWrite } from './write/deferred-write.js';

/**
 * A session on Spark.
 *
 * @example
 * await using spark = await Spark.connect(SparkMaster.local(), 'Orders');
 * console.log(await spark.read.parquet<Order>('data/orders').count());
 */
export class Spark implements AsyncDisposable {
  /**
   * Tables and files.
   *
   * @example
   * const orders = spark.read.parquet<Order>('data/orders');
   */
  readonly read: Reader;
  readonly #connection: Connection;
  readonly #session: QueryContext;

  private constructor(connection: Connection, options: ConnectOptions) {
    const { driver } = connection;
    this.#connection = connection;
    this.#session = { driver, executors: new Executors(driver, options), viewInputs: new Map() };
    this.read = new Reader(this.#session);
  }

  /**
   * Starts a session: on a Livy server, given its URL, or through the built-in server, given a
   * Spark master.
   *
   * @example
   * const spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'Orders');
   */
  static async connect(
    target: string,
    appName: string,
    options: ConnectOptions = {},
  ): Promise<Spark> {
    const connection = await openConnection(target, appName, options).catch(rethrowFromHere());
    try {
      return new Spark(connection, options);
    } catch (error) {
      await connection.driver.close();
      throw error;
    }
  }

  /**
   * Finds a batch job again, from any process, by its `reference`, `id` or name.
   *
   * @example
   * const job = await Spark.job('https://livy.example.com', 'nightly');
   * await job.wait();
   */
  static job(url: string, idOrName: number | string, options?: FindJobOptions): Promise<BatchJob> {
    return findJob(url, idOrName, options).catch(rethrowFromHere());
  }

  /**
   * A query from SQL. An interpolated value is a value, never SQL; an interpolated query is a
   * subquery. Called with a plain string, it takes that string as SQL.
   *
   * @example
   * spark.sql<Order>`select * from orders where category = ${category}`;
   */
  sql<T = Row>(text: TemplateStringsArray | string, ...values: readonly unknown[]): Query<T> {
    const source = sqlSource(this.#session, piecesOf('spark.sql', text, values.length), values);
    return new Query(this.#session, { kind: 'source', source });
  }

  /**
   * Runs a SQL command at once. It takes values and queries as `sql` does.
   *
   * @example
   * await spark.execute`create database if not exists sales`;
   */
  execute(text: TemplateStringsArray | string, ...values: readonly unknown[]): Promise<void> {
    const pieces = piecesOf('spark.execute', text, values.length);
    const running = execute(this.#session, pieces, values).catch(rethrowFromHere());
    this.#connection.driver.track(running);
    // Tracking marks it as handled, and a failure that nothing awaits must still be seen.
    return running.then();
  }

  /**
   * A Delta or Iceberg table whose rows can be changed, by its name or by its Delta folder.
   *
   * @example
   * await spark.table<Order>({ delta: 'lake/orders' }).delete(o => o.amount === 0);
   */
  table<T = Row>(table: string | { readonly delta: string }): Table<T> {
    const { driver } = this.#session;
    if (typeof table === 'object') onlyOptions('spark.table', table, ['delta']);
    const name =
      typeof table === 'object' ? deltaTableName(driver, table.delta) : parseTableName(table);
    return new Table(
      this.#session,
      { kind: 'source', source: tableSource(driver, 'spark.table', name, {}) },
      name,
    );
  }

  /**
   * The whole numbers from a start, which is 0 if left out, up to but not including an end.
   *
   * @example
   * const squares = spark.range(1, 11).select(n => n * n);
   */
  range(...bounds: [end: number] | [start: number, end: number, step?: number]): Query<number> {
    const [start, end, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds;
    return new Query(this.#session, { kind: 'source', source: rangeSource(start, end, step) });
  }

  /**
   * A query over rows from this process. They are sent once, at the first action.
   *
   * @example
   * const rates = spark.push([{ currency: 'EUR', rate: 1.08 }]);
   */
  push<T>(
    rows: Iterable<NoInfer<T>> | AsyncIterable<NoInfer<T>>,
    options: PushOptions<T> & { readonly schema: Schema<T> },
  ): Query<T>;
  push<T>(rows: Iterable<T> | AsyncIterable<T>, options?: Omit<PushOptions<T>, 'schema'>): Query<T>;
  push<T>(rows: Iterable<T> | AsyncIterable<T>, options?: PushOptions<T>): Query<T> {
    const source = pushedSource(this.#connection.driver, rows, options);
    return new Query(this.#session, { kind: 'source', source });
  }

  /**
   * Sends a large value to the executors once, for any lambda to read.
   *
   * @example
   * const rates = await spark.broadcast(new Map([['books', 0.07]]));
   * orders.select(o => o.amount * (rates.value.get(o.category) ?? 0));
   */
  broadcast<T>(value: T, options: ActionOptions = {}): Promise<Broadcast<T>> {
    return this.#session.executors.broadcast(value, options).catch(rethrowFromHere());
  }

  /**
   * Runs writes as a batch job, which outlives this session and this process.
   *
   * @example
   * const job = await spark.submit([orders.writeParquet('out/orders').defer()], { name: 'nightly' });
   */
  submit(writes: readonly DeferredWrite[], options?: SubmitOptions): Promise<BatchJob> {
    const calls = prepareWrites(writes, options ?? {});
    return this.#connection.submit(calls, options ?? {}).catch(rethrowFromHere());
  }

  /**
   * Waits for the writes that have started, then ends the session.
   *
   * @example
   * await spark.close();
   */
  close(options?: ActionOptions): Promise<void> {
    return this.#connection.driver.close(options);
  }

  /** Closes the session at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

markUnusable(Spark.prototype, 'a Spark session');

function piecesOf(method: string, text: unknown, holes: number): string[] {
  const pieces: unknown = typeof text === 'string' ? [text] : text;
  const isText = (piece: unknown): piece is string => typeof piece === 'string';
  if (Array.isArray(pieces) && pieces.length === holes + 1 && pieces.every(isText)) return pieces;
  throw invalidArgument(
    method,
    'a template with valid escapes, as in spark.sql`select ${1}`',
    text,
  );
}
