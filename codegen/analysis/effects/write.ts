import type { Captured, CapturedFunction, CapturedObject } from '../captured.js';

/** How the results of separate tasks combine. `text` joins strings. */
export type Merge = 'sum' | 'text' | 'max' | 'min' | 'or' | 'and';

export type Range = readonly [start: number, end: number];

/** A variable or a field. Two places are the same when their `owner` and `name` are. */
export type WrittenPlace =
  | { readonly kind: 'variable'; readonly owner: object; readonly name: string }
  | {
      readonly kind: 'member';
      readonly owner: CapturedObject | CapturedFunction;
      readonly name: string;
    };

/** A change that a lambda, or a function that it reaches, makes to something outside itself. */
export type OutsideWrite = WriteSite & Outcome;

export type MergedWrite = Extract<OutsideWrite, { kind: 'merged' }>;

export interface WriteSite {
  readonly fn: CapturedFunction;
  /** Where it is in the source of `fn`. */
  readonly range: Range;
  /** Where the lambda's own source has it, or has the call that leads to it. */
  readonly entry: Range;
  /** What is changed, as the code has it, for example `this.total`. */
  readonly name: string;
}

/** What becomes of a write in `forEach`. */
export type Outcome =
  | { readonly kind: 'merged'; readonly merge: Merge; readonly place: WrittenPlace }
  /** Each task changes a copy of its own, which does not come back. */
  | { readonly kind: 'collection'; readonly collection: Captured }
  /** `reason` is whole sentences that end with what to do. */
  | { readonly kind: 'refused'; readonly reason: string };
