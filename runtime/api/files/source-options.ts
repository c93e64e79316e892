import type { Schema } from '../../rows/schema/schema.js';
import type { ActionOptions } from '../../session/driver.js';

/** Options for one of Spark's own readers or writers, under its names for them. */
export type SparkOptions = Readonly<Record<string, string | number | boolean>>;

/**
 * What `read.table` and `read.delta` take. Only a table that has a history can be read as it was.
 *
 * @example
 * spark.read.table<Order>('sales.orders', { timestamp: new Date('2030-01-01') });
 */
export interface TableOptions<T> {
  /** The columns to read and their types. They are matched to the table's columns by name. */
  readonly schema?: Schema<T> | undefined;
  /** A Delta version, or an Iceberg snapshot, branch or tag. */
  readonly version?: number | bigint | string | undefined;
  /** Reads the version that was the latest at this time. */
  readonly timestamp?: Date | undefined;
}

/**
 * How to reach a database. Its driver must be on the cluster, as through the `jars` of `Spark.connect`.
 *
 * @example
 * const shop: JdbcConnection = { url: 'jdbc:postgresql://db/shop', user: 'etl', password: process.env.PGPASSWORD };
 */
export interface JdbcConnection {
  readonly url: string;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  /** Any other options of Spark or of the driver, such as `{ fetchsize: 1000 }`. */
  readonly options?: SparkOptions | undefined;
}

/**
 * What `read.jdbc` takes: a `table` or a `query`.
 *
 * @example
 * spark.read.jdbc<Order>({ url: 'jdbc:postgresql://db/shop', table: 'orders', partitionBy: { column: 'id', partitions: 8 } });
 */
export interface JdbcOptions<T> extends JdbcConnection {
  /** A name such as `orders` or `sales.orders`. It is never taken for SQL. */
  readonly table?: string | undefined;
  /** A SELECT in the database's own SQL. */
  readonly query?: string | undefined;
  /** Reads over this many connections, each a range of a column of whole numbers or times. */
  readonly partitionBy?: { readonly column: string; readonly partitions: number } | undefined;
  readonly schema?: Schema<T> | undefined;
}

/**
 * What `writeJdbc` takes.
 *
 * @example
 * await orders.writeJdbc({ url: 'jdbc:postgresql://db/shop', table: 'orders' });
 */
export interface JdbcWriteOptions extends JdbcConnection, ActionOptions {
  /** A name such as `orders` or `sales.orders`. It is never taken for SQL. */
  readonly table: string;
}

/**
 * What `read.format` takes.
 *
 * @example
 * spark.read.format<Order>('avro', { path: 'data/orders' });
 */
export interface FormatOptions<T> {
  readonly path?: string | readonly string[] | undefined;
  readonly options?: SparkOptions | undefined;
  readonly schema?: Schema<T> | undefined;
}

/**
 * What `write` takes.
 *
 * @example
 * await orders.write('avro', { path: 'out/orders', options: { recordName: 'Order' } });
 */
export interface FormatWriteOptions extends ActionOptions {
  readonly path?: string | undefined;
  readonly options?: SparkOptions | undefined;
}
