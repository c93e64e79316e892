import type { Expression } from '../../expressions/ir/expression.js';
import type { Sql } from '../../sql/sql.js';
import type { DriverCall } from '../job/job.js';
import type { NodeFunction, NodeStep } from '../job/node-step.js';
import type { Column } from './column.js';

/**
 * What a `FROM` clause can name. Tables stay data until the whole query is known, so that `emit`
 * can leave out every column that nothing reads.
 */
export type Table = SourceTable | Select | SetTable | ViewTable | NodeTable;

export type From = Table | Join | Explode;

interface HasColumns {
  readonly columns: readonly Column[];
}

export interface SourceTable extends HasColumns {
  readonly kind: 'source';
  readonly source: SourceRows;
}

/** How SQL reaches the rows of a source. */
export interface SourceRows {
  /** What errors and SQL call it, for example `orders`. */
  readonly label: string;
  /** Whether it is SQL that the user wrote, which may give other rows each time it is read. */
  readonly isUserSql?: true;
  readonly from:
    | { readonly table: readonly string[] }
    | { readonly query: string }
    | { readonly open: DriverCall };
}

export interface Select extends HasColumns {
  readonly kind: 'select';
  /** What each column is. One that is absent passes through from `from`. */
  readonly values: ReadonlyMap<Column, Sql>;
  readonly from: From;
  readonly where: readonly Sql[];
  readonly groupBy?: readonly Column[];
  /** Adds the groups that leave out some columns of `groupBy`. */
  readonly subtotals?: 'ROLLUP' | 'CUBE' | undefined;
  /** Whether it draws random numbers, and so may give other rows each time that it is computed. */
  readonly varies?: true;
  readonly distinct?: true;
  /** Whether it computes a function over a window. */
  readonly windowed?: true;
  readonly orderBy?: readonly Sort[];
  /** Whether `orderBy` sorts each partition by itself. */
  readonly withinPartitions?: true;
  readonly slice?: Slice | undefined;
  readonly hint?: Sql;
  /** Whether several steps read it, so that none may merge a copy of it into its own `SELECT`. */
  readonly isShared?: true;
}

export interface Sort {
  readonly column: Column;
  readonly descending: boolean;
}

export interface Slice {
  readonly offset: number;
  readonly limit: number;
}

export interface SetTable extends HasColumns {
  readonly kind: 'set';
  readonly operator: 'UNION ALL' | 'INTERSECT' | 'EXCEPT';
  readonly inputs: readonly Select[];
}

/** The rows that a function of the driver makes of others. */
export interface ViewTable extends HasColumns {
  readonly kind: 'view';
  readonly label: string;
  readonly inputs: readonly Select[];
  readonly open: DriverCall;
  /** Whether Spark sees its rows as a source, with no plan behind them. */
  readonly cuts?: true;
  /** Whether Spark keeps its rows, and so computes them once. */
  readonly persists?: true;
  /** Whether it may read an input more than once. */
  readonly rereads?: boolean | undefined;
  /** For rows that an earlier job cached, what lies behind them. */
  readonly lineage?: Lineage | undefined;
  /** For the same rows, whether `lacksTypes` held of the query that made them. */
  readonly lacksTypes?: boolean;
}

/** What a task that reads some rows is sent along with them. */
export interface Lineage {
  /** About how many caches, cuts and steps in Node that is. */
  readonly length: number;
  /** Whether the user chose its partitions, or their order too, which another shuffle would undo. */
  readonly placement: 'partitioned' | 'sorted' | undefined;
}

/** Rows that gain a column from each of some functions in Node. */
export interface NodeTable extends HasColumns {
  readonly kind: 'node';
  readonly from: From;
  readonly where: readonly Sql[];
  readonly functions: readonly NodeColumn[];
  readonly concurrency?: NodeStep['concurrency'];
}

export interface NodeColumn extends Omit<NodeFunction, 'columns' | 'originals'> {
  readonly inputs: readonly Expression[];
  readonly output: Column;
  /** Whether the type of `output` came from running the function. */
  readonly isSampled: boolean;
}

/** The two sides have no column name in common. */
export interface Join extends HasColumns {
  readonly kind: 'join';
  readonly operator: string;
  readonly left: Select;
  readonly right: Select;
  readonly on: readonly Sql[];
}

/** A row for each item of an array. */
export interface Explode extends HasColumns {
  readonly kind: 'explode';
  readonly input: Select;
  readonly array: Sql;
  readonly position: Column;
  readonly item: Column;
}
