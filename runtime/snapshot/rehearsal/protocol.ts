import type { CapturedImport, ModuleFile } from '../../../codegen/analysis/captured.js';
import type { Difference } from './differences.js';
import type { State } from './state.js';

/** Loads a package, runs set-up on it, and compares it with the program's at each checkpoint. */
export interface SetUpRequest {
  readonly kind: 'setUp';
  readonly state: State;
  /** The modules whose exports are the roots of `state`. */
  readonly roots: readonly ModuleFile[];
  readonly loads: readonly ModuleFile[];
  /** A function of `inputs`. It calls `$$unit(n)` before each unit, and `$$compare()`. */
  readonly code: string;
  readonly inputs: readonly CapturedImport[];
}

export interface SetUpReply {
  readonly checkpoints: readonly (readonly Difference[])[];
  /** The unit that threw or tried I/O, if one did. */
  readonly failedAt?: number | undefined;
}

/** Calls each function of a closure module, and compares its result with the program's object. */
export interface ObjectRequest {
  readonly kind: 'object';
  readonly state: State;
  readonly text: string;
  readonly data: string;
}

/** For each function its differences, or null if it threw or tried I/O. */
export type ObjectReply = readonly (readonly Difference[] | null)[];

/** The descriptor on which the reply is written, since packages may print. */
export const REPLY_DESCRIPTOR = 3;
