import type { Merge } from '../../analysis/effects/write.js';
import type { MissingValues } from './missing-values.js';

/** A value that JSON holds exactly, or the position of a node. */
export type Ref = string | number | boolean | null | readonly [node: number];

/** The values of some closures, as JSON. None of it is ever evaluated. */
export interface ClosureData {
  readonly nodes: readonly Encoded[];
  readonly roots: readonly Ref[];
  /** The values of `perTask` that set a package up, and so are made before the first row. */
  readonly setUps: readonly Ref[];
  /** Present for `forEach`. */
  readonly accumulators?: readonly EncodedAccumulator[];
}

export type Encoded = (
  | { readonly kind: 'undefined' }
  | { readonly kind: 'number' | 'bigint' | 'date'; readonly text: string }
  | { readonly kind: 'symbol'; readonly description?: string; readonly registered: boolean }
  | { readonly kind: 'regexp'; readonly source: string; readonly flags: string }
  | { readonly kind: 'bytes'; readonly className: string; readonly base64: string }
  | { readonly kind: 'array' | 'set'; readonly items: readonly Ref[]; readonly weak?: boolean }
  | {
      readonly kind: 'map';
      readonly entries: readonly (readonly [Ref, Ref])[];
      readonly weak?: boolean;
    }
  | { readonly kind: 'global'; readonly path: readonly string[] }
  | { readonly kind: 'import'; readonly index: number }
  /** `needs` are the nodes that must be filled before `make` is called. */
  | { readonly kind: 'remade'; readonly make: Ref; readonly needs: readonly number[] }
  | { readonly kind: 'broadcast'; readonly id: string }
  | { readonly kind: 'perTask'; readonly make: Ref }
  | { readonly kind: 'unusable'; readonly message: string }
  | EncodedObject
  | EncodedFunction
) & {
  /** Absent on what is read-only. */
  readonly protection?: Protection;
};

/** A `fillable` object may gain properties and replace its nulls, as a lazily filled cache does. */
export type Protection = 'writable' | 'fillable';

export interface EncodedMembers {
  readonly members: readonly (readonly [name: string, value: Ref, hidden?: true])[];
  readonly properties?: readonly EncodedProperty[];
  readonly parent?: Ref;
}

export interface EncodedProperty {
  readonly key: Ref;
  readonly value?: Ref;
  readonly get?: Ref;
  readonly set?: Ref;
  readonly enumerable: boolean;
}

export interface EncodedObject extends EncodedMembers {
  readonly kind: 'object';
  readonly prototypeOf?: Ref;
  readonly core?: Ref;
  /** A class, then the arguments of its constructor. */
  readonly made?: readonly Ref[];
}

export interface EncodedFunction extends EncodedMembers {
  readonly kind: 'function';
  /** Absent when its code never runs. */
  readonly factory?: number;
  readonly variables: readonly Ref[];
  readonly thisValue?: Ref;
  /** Whether `thisValue` is bound to it, as opposed to being an arrow function's own. */
  readonly bound?: boolean;
  readonly superValue?: Ref;
}

/** A field of a node, or by position one of the variables of a function. */
export interface EncodedAccumulator {
  /** Which of the places that `forEach` merges into it belongs to. */
  readonly place: number;
  readonly merge: Merge;
  readonly node: number;
  readonly key: string | number;
}

/** What one task has accumulated: values, each with the position of its place. */
export type Report = readonly (readonly [place: number, value: unknown])[];

/**
 * Makes one function. It yields the function, is given the values of its variables, and when
 * resumed once more returns what they have become.
 */
export type Factory = (
  this: unknown,
  parent: unknown,
  missing: MissingValues,
) => Generator<unknown, unknown[], unknown[]>;

/** The default export of a closure module. */
export interface ClosureCode {
  readonly factories: readonly Factory[];
  readonly imports: readonly unknown[];
  /** Whether any factory uses its `MissingValues`. If none does, no row need be searched for one. */
  readonly asksWhatIsMissing: boolean;
}
