import type { Source } from '../../../codegen/queries/plan/source.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { deltaTableName } from '../../session/resolve-path.js';
import { markUnusable } from '../../snapshot/values/marks.js';
import type { QueryContext } from '../actions/query-context.js';
import type { CsvOptions, FileOptions, JsonOptions, TextOptions } from '../files/file-options.js';
import { fileSource, textSource } from '../files/file-source.js';
import type { FormatOptions, JdbcOptions, TableOptions } from '../files/source-options.js';
import { Query } from '../query/query.js';
import { formatSource, jdbcSource } from './external-sources.js';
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
 * A path is a file, a folder or a glob, or a list of those. Nothing is read until an action runs.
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
  table<T = Row>(name: string, options: TableOptions<T> = {}): Query<T> {
    return this.#query(
      tableSource(this.#session.driver, 'read.table', parseTableName(name), options),
    );
  }

  /**
   * The Delta table in a folder, as it is now or as it was.
   *
   * @example
   * spark.read.delta<Order>('lake/orders', { version: 3 });
   */
  delta<T = Row>(path: string, options: TableOptions<T> = {}): Query<T> {
    const { driver } = this.#session;
    return this.#query(tableSource(driver, 'read.delta', deltaTableName(driver, path), options));
  }

  /**
   * A Parquet file, a folder of them, or a glob.
   *
   * @example
   * spark.read.parquet<Order>('data/orders');
   */
  parquet<T = Row>(path: string | readonly string[], options?: FileOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'parquet', path, options));
  }

  /**
   * An ORC file, a folder of them, or a glob.
   *
   * @example
   * spark.read.orc<Order>('data/orders');
   */
  orc<T = Row>(path: string | readonly string[], options?: FileOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'orc', path, options));
  }

  /**
   * CSV as people save it: the encoding, delimiter and header are worked out unless given.
   *
   * @example
   * spark.read.csv('data/orders.csv', { schema: Order });
   */
  csv<T = Row>(path: string | readonly string[], options?: CsvOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'csv', path, options));
  }

  /**
   * JSON Lines, or one JSON array.
   *
   * @example
   * spark.read.json<Order>('data/orders.json');
   */
  json<T = Row>(path: string | readonly string[], options?: JsonOptions<T>): Query<T> {
    return this.#query(fileSource(this.#session.driver, 'json', path, options));
  }

  /**
   * A string for each line of some files, blank lines too.
   *
   * @example
   * spark.read.text('logs/*.log').where(line => line.includes('ERROR'));
   */
  text(path: string | readonly string[], options?: TextOptions): Query<string> {
    return this.#query(textSource(this.#session.driver, path, options));
  }

  /**
   * A table or a query of a database, which does such filtering as it can do exactly.
   *
   * @example
   * spark.read.jdbc<Order>({ url: 'jdbc:postgresql://db/shop', table: 'orders', user: 'etl' });
   */
  jdbc<T = Row>(options: JdbcOptions<T>): Query<T> {
    return this.#query(jdbcSource(this.#session.driver, options));
  }

  /**
   * Any source that the cluster has, given Spark's name for it.
   *
   * @example
   * spark.read.format<Order>('avro', { path: 'data/orders' });
   */
  format<T = Row>(name: string, options: FormatOptions<T> = {}): Query<T> {
    return this.#query(formatSource(this.#session.driver, name, options));
  }

  #query<T>(source: Source): Query<T> {
    return new Query(this.#session, { kind: 'source', source });
  }
}

markUnusable(Reader.prototype, 'a Spark session');
