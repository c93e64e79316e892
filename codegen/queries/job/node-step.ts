import type { CapturedFunction } from '../../analysis/captured.js';
import type { Field } from '../../types/data-type.js';
import type { Sampled } from '../../types/sample.js';
import type { DriverCall, Job } from './job.js';

/** The part of a lambda that SQL cannot say, as a function of columns. */
export interface NodeFunction {
  /** Its source is generated; its variables are those of the lambda that it uses. */
  readonly fn: CapturedFunction;
  /** The columns that are its arguments, by position. */
  readonly columns: readonly number[];
  /** The lambda it was cut from, for errors. */
  readonly lambda: CapturedFunction;
  /** Where several share one `fn`, which returns an array: the position of this one's result. */
  readonly item?: number | undefined;
  /** For a sample: the values that its results are compared with. */
  readonly originals?: readonly OriginalColumn[];
}

/** A column, or a field of one, that a result may hold unchanged. */
export interface OriginalColumn {
  readonly column: number;
  readonly path: readonly string[];
  /** The property under which the function knows it. */
  readonly property: string | undefined;
  /** Whether a sample gives it the type that it has, so that there is only its name to keep. */
  readonly isPlain: boolean;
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
  /** Set when its one function is awaited: how many calls each task may have under way. */
  readonly concurrency?: number | undefined;
  readonly functions: readonly (NodeFunction & { readonly output: NodeOutput })[];
}

export interface Preparer {
  /** Ships the functions of a step, and gives the call that opens its result. */
  readonly prepare: (step: NodeStep) => Promise<DriverCall>;
}

/** The column that holds a function's results. */
export interface NodeOutput extends Field {
  /** Whether its type came from running the function. */
  readonly isSampled: boolean;
}

/** What running each function shows of its results, in order. */
export type SampleResults = (
  input: NodeInput,
  functions: readonly NodeFunction[],
) => Promise<Sampled[]>;
