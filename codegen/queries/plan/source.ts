import type { Field } from '../../types/data-type.js';
import type { Slice, SourceRows } from '../relation/table.js';
import type { Cache, Plan, SelectAsyncPlan } from './plan.js';

/** Where rows come from, once their columns are known. */
export interface ResolvedSource extends SourceRows {
  /** Columns that the table or DataFrame has, each with exactly this name and Spark type. */
  readonly fields: readonly Field[];
  /** Whether each row is the value of the only field, as for `push([1, 2, 3])`. */
  readonly scalar?: boolean;
  /** Set when the fields are the keys of the program's own objects, so have no other spelling. */
  readonly areKeys?: boolean;
  /** An `open` takes the DataFrame of each subquery before its other arguments. */
  readonly from: SourceRows['from'] & Partial<Subqueries>;
}

/** The queries that some SQL of the user's reads. */
export interface Subqueries {
  readonly subqueries: readonly Plan[];
  /** Whether it may read one of them more than once. */
  readonly rereads: boolean;
}

export interface ResolveOptions {
  readonly signal?: AbortSignal | undefined;
  /** Set when the query is only being looked at, so nothing may be changed. */
  readonly dryRun?: boolean;
  /** Set when the query will run as a batch job, which cannot read the session's cached rows. */
  readonly inBatch?: boolean;
  readonly awaited?: AwaitedRows | undefined;
}

/** The caches that one action has for its `selectAsync` steps. */
export interface AwaitedRows {
  /** The cache for the results of a step, or for those of a slice of its rows. */
  cacheFor(plan: SelectAsyncPlan, slice?: Slice): Cache;
  /** Whether it has one for all the results of a step. */
  has(plan: SelectAsyncPlan): boolean;
}

/** A table, files, SQL or pushed rows. Every action calls `resolve`, so it keeps its answer. */
export interface Source {
  resolve(options: ResolveOptions): Promise<ResolvedSource>;
}
