import type { Schema } from '../../rows/schema/schema.js';

/**
 * What every file reader takes.
 *
 * @example
 * spark.read.parquet('data/orders', { schema: Order, pathGlobFilter: '*.parquet' });
 */
export interface FileOptions<T> {
  /** The columns to read and their types. They are matched to the file's columns by name. */
  readonly schema?: Schema<T> | undefined;
  /** Reads only the files whose names match this glob. */
  readonly pathGlobFilter?: string | undefined;
  /** Reads subfolders too, and takes no partition columns from their names. */
  readonly recursiveFileLookup?: boolean | undefined;
  /** The folder below which names such as `year=2024` are partition columns. */
  readonly basePath?: string | undefined;
  /** For Parquet and ORC: takes the columns of all files, where Spark would look at one. */
  readonly mergeSchema?: boolean | undefined;
  /** Any other options for Spark's reader, such as `{ modifiedAfter: '2024-01-01T00:00:00' }`. */
  readonly sparkOptions?: Readonly<Record<string, string | number | boolean>> | undefined;
}

/**
 * What `read.text` takes.
 *
 * @example
 * spark.read.text('logs', { pathGlobFilter: '*.log', encoding: 'windows-1252' });
 */
export type TextOptions = Pick<
  JsonOptions<string>,
  'encoding' | 'pathGlobFilter' | 'recursiveFileLookup' | 'sparkOptions'
>;

/**
 * What `skipBadRows` left out.
 *
 * @example
 * spark.read.csv('orders.csv', { schema: Order, skipBadRows: ({ count }) => console.log(count) });
 */
export interface SkippedRows {
  readonly count: number;
  /** What was wrong with the first few. */
  readonly examples: readonly string[];
}

/**
 * What `read.json` takes, and `read.csv` too. Each option replaces a guess.
 *
 * @example
 * spark.read.json('events.json', { schema: Event, dateFormat: 'd/M/yyyy' });
 */
export interface JsonOptions<T> extends Omit<FileOptions<T>, 'mergeSchema'> {
  /** A character set, such as `'utf-8'`, `'utf-16le'`, `'windows-1251'` or `'shift_jis'`. */
  readonly encoding?: string | undefined;
  /** Whether a row can span lines. Such a file is read by one task. */
  readonly multiLine?: boolean | undefined;
  /** A Spark datetime pattern for dates, such as `'d/M/yyyy'`. */
  readonly dateFormat?: string | undefined;
  /** A Spark datetime pattern for timestamps, such as `'M/d/yyyy H:mm'`. */
  readonly timestampFormat?: string | undefined;
  /** The zone of timestamps that name none, such as `'Europe/Paris'`. UTC by default. */
  readonly timeZone?: string | undefined;
  /**
   * Leaves out the rows that would be errors. They are counted once, before the first action, and
   * reported to this function or, for `true`, as a process warning.
   */
  readonly skipBadRows?: boolean | ((skipped: SkippedRows) => void) | undefined;
}

/**
 * What `read.csv` takes. Each option replaces a guess.
 *
 * @example
 * spark.read.csv('orders.csv', { delimiter: ';', decimalSeparator: ',', nullValue: 'n/a' });
 */
export interface CsvOptions<T> extends JsonOptions<T> {
  /** What stands between fields. */
  readonly delimiter?: string | undefined;
  /** Whether a row names the columns. Without one, a schema is matched by position. */
  readonly header?: boolean | undefined;
  /** How many lines come before the header, such as a title. */
  readonly skipLines?: number | undefined;
  /** The mark before the fraction of a number. The other one may then separate thousands. */
  readonly decimalSeparator?: '.' | ',' | undefined;
  /** Text that means null, as an empty field does. */
  readonly nullValue?: string | undefined;
  /** Fills a row that has too few fields with nulls, where it would be an error. */
  readonly padShortRows?: boolean | undefined;
  /** The character around a field that holds a delimiter, or `''` for none. */
  readonly quote?: string | undefined;
  /** The character before a quote inside quotes. */
  readonly escape?: string | undefined;
  /** The character that starts a line to ignore. */
  readonly comment?: string | undefined;
}
