import type { ActionOptions } from '../../session/driver.js';
import { CsvWrite } from '../write/csv-write.js';
import { Write } from '../write/write.js';
import { QueryResults } from './query-results.js';

/**
 * The actions of a query that store its rows. Each starts on the next microtask, whether or not it
 * is awaited, and fails if its target exists unless told to `overwrite` or `append`.
 */
export abstract class QueryWrites<T> extends QueryResults<T> {
  /**
   * Writes a folder of Parquet files.
   *
   * @example
   * await orders.writeParquet('out/orders').overwrite();
   */
  writeParquet(path: string, options?: ActionOptions): Write<T> {
    return new Write(this, { format: 'parquet', path }, options);
  }

  /**
   * Writes a folder of ORC files.
   *
   * @example
   * await orders.writeOrc('out/orders');
   */
  writeOrc(path: string, options?: ActionOptions): Write<T> {
    return new Write(this, { format: 'orc', path }, options);
  }

  /**
   * Writes a folder of JSON Lines files.
   *
   * @example
   * await orders.writeJson('out/orders');
   */
  writeJson(path: string, options?: ActionOptions): Write<T> {
    return new Write(this, { format: 'json', path }, options);
  }

  /**
   * Writes a folder of CSV files.
   *
   * @example
   * await orders.writeCsv('out/orders').withHeader();
   */
  writeCsv(path: string, options?: ActionOptions): CsvWrite<T> {
    return new CsvWrite(this, { format: 'csv', path }, options);
  }

  /**
   * Writes a table of the catalog.
   *
   * @example
   * await orders.writeTable('sales.orders').append();
   */
  writeTable(name: string, options?: ActionOptions): Write<T> {
    return new Write(this, { table: name }, options);
  }
}
