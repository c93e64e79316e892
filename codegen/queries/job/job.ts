import type { Field } from '../../types/data-type.js';

/**
 * A function of the Python driver helper with its arguments. It needs nothing but them and the
 * named uploads, so it runs the same in a session and in a batch job.
 */
export interface DriverCall {
  /** `module.function` in `runtime/session/python/typespark_driver`. */
  readonly operation: string;
  /** Keyword arguments, as JSON. */
  readonly args: object;
  /** The names of the uploads that it reads. */
  readonly files?: readonly string[];
}

/** A temporary view, which lasts while one job is analysed. `open` returns its DataFrame. */
export interface View {
  readonly name: string;
  readonly open: DriverCall;
  /** SQL over earlier views, whose DataFrames `open` takes before its other arguments. */
  readonly inputs?: readonly string[];
}

/** The `open` of a view that is only its input. */
export const OPEN_VIEW: DriverCall = { operation: 'plans.view', args: {} };

/** The `open` of a view whose input is planned by itself, and then read as a source. */
export const CUT: DriverCall = { operation: 'plans.cut', args: {} };

/** A cut whose rows are computed once for all readers, and keep their partitions and order. */
export const CUT_IN_PLACE: DriverCall = { operation: 'plans.cut_in_place', args: {} };

/** All that the driver needs to build a query's DataFrame. */
export interface Job {
  readonly views: readonly View[];
  readonly sql: string;
}

/** A job and the rows it gives. Its columns are `fields`, in order and under their `name`s. */
export interface CompiledQuery {
  readonly job: Job;
  readonly fields: readonly Field[];
  /** Whether each row is the value of the only column, as after `select(o => o.id)`. */
  readonly scalar: boolean;
}

/** The uploads that a job reads. */
export function filesOf({ views }: Job): string[] {
  return [...new Set(views.flatMap(view => view.open.files ?? []))];
}
