import { pathTo } from '../../../codegen/analysis/path-to.js';
import { functionInternals, liveScopeOf } from '../inspector/internals.js';
import { isObject, ownValue, tryGet } from '../inspector/reflection.js';
import { ANYTHING, propertiesOf, stateLabelOf, type State, type StateRef } from './state.js';

/**
 * One place where the program's value is unlike this process's. It is `added` if only the program
 * has it, and `filled` if it looks like what a package works out for itself: an object in the place
 * of null, one closure in the place of another, or nothing in the place of one that has been called.
 */
export interface Difference {
  readonly kind: 'changed' | 'added' | 'filled';
  readonly path: string;
}

export function differences({ subject, roots, nodes }: State, values: unknown[]): Difference[] {
  const found: Difference[] = [];
  const compared = new Map<number, Set<unknown>>();
  const pending = roots.map((ref, index): [StateRef, unknown, string] => [ref, values[index], '']);

  for (const [ref, value, path] of pending) {
    const node = typeof ref === 'number' ? nodes[ref] : undefined;
    if (typeof ref === 'string' || !node) {
      if (ref === ANYTHING || ref === stateLabelOf(value)) continue;
      const isSpent = subject === 'object' && ref === 'undefined' && typeof value === 'function';
      found.push({ kind: isSpent ? 'filled' : 'changed', path });
      continue;
    }
    if (!isObject(value) || (node.label !== undefined && node.label !== stateLabelOf(value))) {
      const isReplaced = node.isReplaceable === true && typeof value === 'function';
      const isFilled = isReplaced || value === null || value === undefined;
      found.push({ kind: isFilled ? 'filled' : 'changed', path });
      continue;
    }
    const seen = compared.get(ref) ?? new Set();
    if (seen.has(value)) continue;
    compared.set(ref, seen.add(value));

    if (node.properties) {
      const own = propertiesOf(value, subject, node.isPrototype);
      for (const [key, held] of node.properties) {
        const below = pathTo(path, key);
        if (own.has(key)) pending.push([held, own.get(key), below]);
        // A getter that has run in the program may have left its result in its place.
        else if (subject === 'object' && key in value)
          pending.push([held, tryGet(value, key), below]);
        else found.push({ kind: 'added', path: below });
        own.delete(key);
        own.delete(`get ${key}`);
      }
      for (const key of own.keys()) found.push({ kind: 'changed', path: pathTo(path, key) });
    }
    const scopes = node.variables?.length ? functionInternals(value).scopes : [];
    for (const [name, held] of node.variables ?? []) {
      const scope = liveScopeOf(scopes, name);
      const own = scope && ownValue(scope.object, name);
      const isLazy = (own ?? false) === false && node.assigns?.includes(name);
      if (scope && !isLazy) pending.push([held, own, `${path}(${name})`]);
    }
  }
  return found;
}
