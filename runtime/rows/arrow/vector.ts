import type { DataType } from '@uwdata/flechette';

/** The buffers of one Arrow column in one batch. Which of them it has depends on its type. */
export interface Vector {
  readonly type: DataType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array;
  readonly values: ArrayBufferView;
  readonly offsets: Int32Array | BigInt64Array;
  readonly children: readonly Vector[];
}

/** The value in one row of a column. */
export type ValueReader = (row: number) => unknown;

/** The value of the upper half of a 64-bit integer. */
export const WORD = 2 ** 32;

/** Where some values are read. */
export interface ReadContext {
  /** Their column and the way down from it, for errors. */
  readonly path: string;
  /** Whether they are arguments of a function on an executor, and not rows for the program. */
  readonly onExecutor: boolean;
}
