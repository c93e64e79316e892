import { Write } from './write.js';

/**
 * The promise of a write to CSV files, which are quoted as RFC 4180 says.
 *
 * @example
 * await orders.writeCsv('out/orders').withHeader();
 */
export class CsvWrite<T> extends Write<T> {
  /**
   * Starts each file with the names of the columns.
   *
   * @example
   * await orders.writeCsv('out/orders').withHeader();
   */
  withHeader(): this {
    return this.change(() => ({ header: true }));
  }

  /**
   * Puts `'` before text that a spreadsheet would run as a formula. Numbers are left alone.
   *
   * @example
   * await customers.writeCsv('out/customers').withHeader().escapeFormulas();
   */
  escapeFormulas(): this {
    return this.change(() => ({ escapeFormulas: true }));
  }
}
