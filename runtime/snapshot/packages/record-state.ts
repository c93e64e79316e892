import { classOwning, isNative, isObject } from '../inspector/reflection.js';
import type { State, StateNode, StateRef, Subject } from '../rehearsal/state.js';
import { ANYTHING, propertiesOf, stateLabelOf } from '../rehearsal/state.js';
import { builtIn } from '../values/built-ins.js';

/** How far a description goes into one value. */
export interface Extent {
  /** Set for a value that is not compared at all. */
  readonly isSkipped?: boolean;
  /** Set for a function whose text another process will not have. */
  readonly isRewritten?: boolean;
  readonly isReplaceable?: boolean;
  readonly assigns?: readonly string[];
  readonly hasProperties?: boolean;
  readonly variables?: ReadonlyMap<string, unknown>;
}

/** Where a value was found. */
export interface ValueLocation {
  readonly key: string;
  /** The steps since a root or a variable. */
  readonly depth: number;
  /** The function whose variable it is. */
  readonly variableOf?: object;
}

const MOST_NODES = 200_000;

/** The other process wraps the functions that could do I/O, which hides their text. */
function isGuarded(value: object): boolean {
  return typeof value === 'function' && !isNative(value);
}

/** Describes what is reachable from some values, nearest first. */
export function recordState(
  subject: Subject,
  roots: readonly unknown[],
  extentOf: (value: object, found: ValueLocation) => Extent,
): State {
  const positions = new Map<object, number>();
  const nodes: StateNode[] = [];
  const pending: (() => void)[] = [];

  const refer = (value: unknown, found: ValueLocation): StateRef => {
    if (!isObject(value)) return stateLabelOf(value);
    const known = positions.get(value);
    if (known !== undefined) return known;
    const extent: Extent = builtIn(value)
      ? { isRewritten: isGuarded(value) }
      : extentOf(value, found);
    if (extent.isSkipped || nodes.length >= MOST_NODES) return ANYTHING;

    const label = extent.isRewritten ? undefined : stateLabelOf(value);
    const isPrototype = found.key === 'prototype' || classOwning(value) !== undefined;
    const node: StateNode = {
      label,
      isPrototype,
      isReplaceable: extent.isReplaceable,
      assigns: extent.assigns,
    };
    pending.push(() => {
      if (extent.hasProperties) {
        node.properties = [...propertiesOf(value, subject, node.isPrototype)].map(([key, held]) => [
          key,
          refer(held, { key, depth: found.depth + 1 }),
        ]);
      }
      node.variables = [...(extent.variables ?? [])].map(([key, held]) => [
        key,
        refer(held, { key, depth: 0, variableOf: value }),
      ]);
    });
    positions.set(value, nodes.length);
    return nodes.push(node) - 1;
  };

  const refs = roots.map(root => refer(root, { key: '', depth: 0 }));
  for (const task of pending) task();
  return { subject, roots: refs, nodes };
}
