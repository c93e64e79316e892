import { types } from 'node:util';
import type { Captured } from '../../codegen/analysis/captured.js';

type Weak = WeakMap<WeakKey, unknown> | WeakSet<WeakKey>;
type CaptureWhole = (value: unknown, path: string) => Captured;

interface Pending {
  readonly value: Weak;
  readonly found: Set<unknown>;
  add(key: WeakKey, node: Captured, capture: CaptureWhole): void;
}

/**
 * Code can ask a weak collection only about objects that it has, so only those entries are taken.
 * Compilers for older targets keep private fields this way.
 */
export class WeakCollections {
  readonly #pending: Pending[] = [];

  describe(value: Weak, path: string): Captured {
    const found = new Set();
    if (types.isWeakMap(value)) {
      const entries: [Captured, Captured][] = [];

      this.#pending.push({
        value,
        found,
        add: (key, node, capture) => entries.push([node, capture(value.get(key), path)]),
      });
      return { kind: 'map', entries, weak: true };
    }
    const items: Captured[] = [];
    this.#pending.push({ value, found, add: (_, node) => items.push(node) });
    return { kind: 'set', items, weak: true };
  }

  /** Adds the entries whose keys now have nodes. Says whether there were any. */
  fill(nodes: ReadonlyMap<unknown, Captured>, capture: CaptureWhole): boolean {
    let added = false;
    for (const collection of this.#pending) {
      for (const [key, node] of nodes) {
        if (collection.found.has(key) || !collection.value.has(key as WeakKey)) continue;
        collection.found.add(key);
        collection.add(key as WeakKey, node, capture);
        added = true;
      }
    }
    return added;
  }
}
