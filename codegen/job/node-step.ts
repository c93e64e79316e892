import type { CapturedFunction } from '../capture/captured.js';
import type { Field, Slot } from '../types/data-type.js';
import type { Job } from './job.js';

/** The part of a lambda that SQL cannot say, as a function of columns. */
export interface NodeFunction {
  /** Its source is generated; its variables are those of the lambda that it uses. */
  readonly fn: CapturedFunction;
  /** The columns that are its arguments, by position. */
  readonly columns: readonly number[];
  /** The lambda it was cut from, for errors. */
  readonly lambda: CapturedFunction;
}

/** Rows on their way to Node: a job and the columns it gives. */
export interface NodeInput {
  readonly job: Job;
  readonly fields: readonly Field[];
}

/** One trip to Node. Its output is the first `keep` input columns, then one column per function. */
export interface NodeStep {
  readonly input: NodeInput;
  readonly keep: number;
  readonly functions: readonly (NodeFunction & { readonly output: NodeOutput })[];
}

/** The column that holds a function's results. */
export interface NodeOutput extends Field {
  /** Whether its type came from running the function. */
  readonly isSampled: boolean;
}

/** The type of each function's result, in order, as far as running it shows. */
export type SampleResults = (
  input: NodeInput,
  functions: readonly NodeFunction[],
) => Promise<Slot[]>;
