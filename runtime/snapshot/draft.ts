import type {
  Captured,
  CapturedFunction,
  CapturedObject,
  CapturedProperty,
  CapturedUnusable,
} from '../../codegen/analysis/captured.js';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

interface DraftMembers {
  members: Map<string, Captured>;
  hidden?: Set<string>;
  getters?: Map<string, ReadonlySet<string>>;
  properties?: CapturedProperty[];
}

/** An object's node while the snapshot is still adding to it. */
export type DraftObject = Omit<Writable<CapturedObject>, keyof DraftMembers> & DraftMembers;

/** A function's node while the snapshot is still adding to it. */
export type DraftFunction = Omit<
  Writable<CapturedFunction>,
  keyof DraftMembers | 'variables' | 'bindings'
> &
  DraftMembers & { variables: Map<string, Captured>; bindings?: Map<string, object> };

export type Draft = DraftObject | DraftFunction;

/** The real object in the program that a draft describes. */
export interface Live {
  readonly draft: Draft;
  readonly value: object;
  /** How the lambda first reached it. */
  readonly path: string;
  /** The object on which it was found. */
  readonly holder?: object | undefined;
}

export function unusable(what: string, path: string, fix?: string): CapturedUnusable {
  return { kind: 'unusable', what, path, fix };
}

export function setMember(draft: Draft, name: string, value: Captured, visible: boolean): Captured {
  draft.members.set(name, value);
  if (!visible) (draft.hidden ??= new Set()).add(name);
  return value;
}

/** Turns a draft into another node in place, because other nodes already point to it. */
export function replaceDraft(draft: Draft, node: Captured): void {
  for (const key of Object.keys(draft)) Reflect.deleteProperty(draft, key);
  Object.assign(draft, node);
}

/** A function that the user did not write, such as the one that stands for a bound function. */
export function generatedFunction(
  source: string,
  variables: Record<string, Captured>,
): DraftFunction {
  return {
    kind: 'function',
    source,
    variables: new Map(Object.entries(variables)),
    members: new Map(),
  };
}
