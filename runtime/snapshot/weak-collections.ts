import { types } from 'node:util';
import type { Captured } from '../../codegen/analysis/captured.js';
import type { Snapshot } from './snapshot.js';

type Weak = WeakMap<WeakKey, unknown> | WeakSet<WeakKey>;

interface Pending {
  readonly value: Weak;
  readonly found: Set<unknown>;
  add(key: WeakKey, node: Captured): void;
}

/**
 * Code can ask a weak collection only about objects that it has, so only those entries are taken.
 * Compilers for older targets keep private fields this way.
 */
export class WeakCollections {
  readonly #pending: Pending[] = [];

  constructor(private readonly snapshot: Snapshot) {}

  describe(value: Weak, path: string): Captured {
    const found = new Set();
    if (types.isWeakMap(value)) {
      const entries: [Captured, Captured][] = [];
      const add: Pending['add'] = (key, node) =>
        entries.push([node, this.snapshot.captureWhole(value.get(key), path)]);
      this.#pending.push({ value, found, add });
      return { kind: 'map', entries, weak: true };
    }
    const items: Captured[] = [];
    this.#pending.push({ value, found, add: (_, node) => items.push(node) });
    return { kind: 'set', items, weak: true };
  }

  /** Adds the entries whose keys now have nodes. Says whether there were any. */
  fill(nodes: ReadonlyMap<unknown, Captured>): boolean {
    let added = false;
    for (const collection of this.#pending) {
      for (const [key, node] of nodes) {
        if (collection.found.has(key) || !collection.value.has(key as WeakKey)) continue;
        collection.found.add(key);
        collection.add(key as WeakKey, node);
        added = true;
      }
    }
    return added;
  }
}
