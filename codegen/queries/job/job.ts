import type { Field } from '../../types/data-type.js';

/**
 * A function of the Python driver helper with its arguments. It needs nothing but them and the
 * named uploads, so it runs the same in a session and in a batch job.
 */
export interface DriverCall {
  readonly operation: string;
  /** Keyword arguments, as JSON. */
  readonly args: object;
  /** The names of the uploads that it reads. */
  readonly files?: readonly string[] | undefined;
}

export type ParameterOf<Operation> = Operation extends (args: infer Args) => unknown ? Args : never;

/** A call whose name and arguments are checked against a table of operations. */
export type CallOf<Table, Name extends keyof Table & string> = {
  [Each in Name]: DriverCall & {
    readonly operation: Each;
    readonly args: ParameterOf<Table[Each]>;
  };
}[Name];

/** What an operation gives that opens a view. It never leaves the driver. */
export interface DataFrame {
  readonly kind: 'DataFrame';
}

/** The operations that the compiler itself puts in a job. The runtime's table has the others. */
export interface PlanOperations {
  /** Gives its input. */
  'plans.view'(args: Record<string, never>): DataFrame;
  /** Plans its input by itself, and gives that as a source. */
  'plans.cut'(args: Record<string, never>): DataFrame;
  /** A cut whose rows are computed once for all readers, and keep their partitions and order. */
  'plans.cut_in_place'(args: Record<string, never>): DataFrame;
  /** With `eager`, the rows are all computed now. */
  'caches.persist'(args: { key: string; level: string; cut: boolean; eager: boolean }): DataFrame;
}

export type PlanCall = CallOf<PlanOperations, keyof PlanOperations>;

export const OPEN_VIEW: PlanCall = { operation: 'plans.view', args: {} };
export const CUT: PlanCall = { operation: 'plans.cut', args: {} };
export const CUT_IN_PLACE: PlanCall = { operation: 'plans.cut_in_place', args: {} };

/** A temporary view, which lasts while one job is analysed. `open` returns its DataFrame. */
export interface View {
  readonly name: string;
  readonly open: DriverCall;
  /** SQL over earlier views, whose DataFrames `open` takes before its other arguments. */
  readonly inputs?: readonly string[];
}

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
