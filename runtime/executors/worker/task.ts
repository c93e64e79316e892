import type { ErrorSite } from '../../../codegen/errors/typespark-error.js';
import type { NodeOutput, OriginalColumn } from '../../../codegen/queries/job/node-step.js';
import type { Field } from '../../../codegen/types/data-type.js';
import type { SparkStruct } from '../../../codegen/types/spark-schema.js';

/** The first message that a worker gets, as JSON. The bytes of its broadcasts follow it. */
export interface Task {
  readonly purpose: Purpose;
  /** Set when its one function is awaited: how many calls may be under way. */
  readonly concurrency?: number | undefined;
  /** How JavaScript sees the columns of a batch. */
  readonly fields: readonly Field[];
  /** How Spark lays them out, since batches come without a schema. */
  readonly layout: SparkStruct;
  readonly calls: readonly FunctionCall[];
  /** The captured values. */
  readonly data: string;
  readonly broadcasts: readonly string[];
  /** The user's `file:line` for each line of the bundle that has one. */
  readonly places: Readonly<Record<number, string>>;
}

/** How one function is called. */
export interface FunctionCall {
  /** The columns that are its arguments. */
  readonly columns: readonly number[];
  /** The lambda that it is part of. */
  readonly site: ErrorSite;
  /** Set when its result is one item of what another call, the `first` of several, returns. */
  readonly share?: { readonly first: number; readonly item: number } | undefined;
  readonly originals: readonly OriginalColumn[];
}

export type Purpose =
  | { readonly kind: 'map'; readonly outputs: readonly NodeOutput[] }
  /** Unless `everyRow`, it stops after `leastRows` for each function whose type is known. */
  | { readonly kind: 'sample'; readonly leastRows: number; readonly everyRow: boolean }
  | { readonly kind: 'visit' };

export type RowFunction = (...args: unknown[]) => unknown;
