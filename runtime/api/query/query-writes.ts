import { compileWrite } from '../../../codegen/queries/compile.js';
import { parseTableName } from '../../../codegen/sql/table-name.js';
import { jobCall } from '../../session/calls.js';
import type { ActionOptions } from '../../session/driver.js';
import { invalidArgument } from '../../support/arguments.js';
import { rethrowFromHere } from '../../support/rethrow-from-here.js';
import { runAction } from '../actions/run-action.js';
import type { FormatWriteOptions, JdbcWriteOptions } from '../files/source-options.js';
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

  /**
   * Writes a folder of text files, with a line for each string.
   *
   * @example
   * await orders.select(o => `${o.id} ${o.category}`).writeText('out/orders');
   */
  writeText(this: QueryWrites<string>, path: string, options?: ActionOptions): Write<string> {
    return new Write(this, { format: 'text', path }, options);
  }

  /**
   * Writes a Delta table in a folder, in one transaction. An overwrite is a new version of it.
   *
   * @example
   * await orders.writeDelta('lake/orders').append();
   */
  writeDelta(path: string, options?: ActionOptions): Write<T> {
    return new Write(this, { delta: path }, options);
  }

  /**
   * Writes a table of a database. An append or an overwrite is one transaction there.
   *
   * @example
   * await orders.writeJdbc({ url: 'jdbc:postgresql://db/shop', table: 'orders', user: 'etl' }).append();
   */
  writeJdbc({ signal, ...jdbc }: JdbcWriteOptions): Write<T> {
    return new Write(this, { jdbc }, { signal });
  }

  /**
   * Writes in any format that the cluster has, given Spark's name for it.
   *
   * @example
   * await orders.write('avro', { path: 'out/orders' });
   */
  write(format: string, { signal, ...sink }: FormatWriteOptions = {}): Write<T> {
    return new Write(this, { sink, name: format }, { signal });
  }

  /**
   * Gives the query a name for `spark.sql` and `read.table` until the session ends, in place of any
   * temporary view of that name. No row is stored.
   *
   * @example
   * await orders.where(o => o.amount > 1000).createView('large_orders');
   */
  createView(name: string, options: ActionOptions = {}): Promise<void> {
    const { session, plan } = this;
    return runAction(session, { ...options, isRepeatable: false }, async (host, awaited) => {
      const [only, ...others] = parseTableName(name);
      if (only === undefined || others.length > 0)
        throw invalidArgument('createView', 'a name with no database', name);
      const { job } = await compileWrite(plan, host);
      await session.driver.call(jobCall('queries.create_view', { job, name: only }), options);
      session.viewInputs.set(only.toLowerCase(), [plan, awaited.retained()]);
    }).catch(rethrowFromHere());
  }
}
