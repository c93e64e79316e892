import type { Source } from '../../../codegen/queries/plan/source.js';
import type { Schema } from '../../rows/schema/schema.js';
import { markUnusable } from '../../snapshot/values/marks.js';
import type { QueryContext } from '../actions/query-context.js';
import type { CsvOptions, FileOptions, JsonOptions } from '../files/file-options.js';
import { fileSource } from '../files/file-source.js';
import { Query } from '../query/query.js';
import { tableSource } from './table-source.js';

/**
 * A row about which nothing has been said.
 *
 * @example
 * const rows: Row[] = await spark.read.table('orders').toArray();
 */
export type Row = Record<string, unknown>;

/**
 * Where queries start: `spark.read`. Give the type of the rows, or a schema to infer it from.
 * Nothing is read until an action runs.
 *
 * @example
 * const orders = spark.read.parquet<Order>('data/orders');
 */
export class Reader {
  readonly #session: QueryContext;

  /** @internal */
  constructor(session: QueryContext) {
    this.#session = session;
  }

  /**
   * A table or view of the catalog.
   *
   * @example
   * spark.read.table<Order>('sales.orders');
   */
  table<T = Row>(
    name: string,
    options: { readonly schema?: Schema<T> | undefined } = {},
  ): Query<T> {
    return this.#query(tableSource(this.#session.driver, name, options));
  }

  /**
   * A Parquet file, a folder of them, or a glob.
   *
   * @example
   * spark.read.parquet<Order>('data/orders');
   */
  parquet<T = Row>(path: string, options?: FileOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'parquet', path, options));
  }

  /**
   * An ORC file, a folder of them, or a glob.
   *
   * @example
   * spark.read.orc<Order>('data/orders');
   */
  orc<T = Row>(path: string, options?: FileOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'orc', path, options));
  }

  /**
   * CSV as people save it: the encoding, delimiter and header are worked out unless given.
   *
   * @example
   * spark.read.csv('data/orders.csv', { schema: Order });
   */
  csv<T = Row>(path: string, options?: CsvOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'csv', path, options));
  }

  /**
   * JSON Lines, or one JSON array.
   *
   * @example
   * spark.read.json<Order>('data/orders.json');
   */
  json<T = Row>(path: string, options?: JsonOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'json', path, options));
  }

  #query<T>(source: Source): Query<T> {
    return new Query(this.#session, { kind: 'source', source });
  }
}

markUnusable(Reader.prototype, 'a Spark session');
