import type { Captured } from '../../analysis/captured.js';
import type { Protection } from './encoded.js';
import { neighboursOf } from './reach.js';

/**
 * What a package's own code must be free to change: all that its copied closures hold, and in its
 * instances the places where they keep what they have worked out.
 */
export function protectionsOf(values: readonly Captured[]): Map<Captured, Protection> {
  const protections = new Map<Captured, Protection>();
  const spread = (kind: Captured['kind'], protection: Protection): void => {
    const found = new Set(values.filter(value => value.kind === kind && isPackages(value)));
    for (const value of found) {
      protections.set(value, protection);
      const held = neighboursOf(value).filter(
        ({ kind: other }) => other !== 'import' && other !== 'perTask' && other !== 'function',
      );
      for (const next of held) found.add(next);
    }
  };
  spread('object', 'fillable');
  spread('function', 'writable');
  return protections;
}

function isPackages(value: Captured): boolean {
  return 'package' in value && value.package !== undefined;
}

/**
 * What must be ready before `make` can make an object again. That leaves out whatever holds the
 * object itself, as does a function that a package has memoised and that calls the memoised one.
 */
export function neededToMake(object: Captured, make: Captured): Captured[] {
  const reached = [...reachableFrom(make)];
  const waiting = new Set(
    reached.filter(
      value => value.kind === 'import' && value.make && reachableFrom(value).has(object),
    ),
  );
  return reached.filter(value => ![value, ...neighboursOf(value)].some(one => waiting.has(one)));
}

function reachableFrom(start: Captured): Set<Captured> {
  const found = new Set([start]);
  for (const value of found) {
    // All that a plain import leads to is its package's `perTask`s, which a task makes last.
    const isPlainImport = value.kind === 'import' && !value.make;
    for (const next of isPlainImport ? [] : neighboursOf(value)) found.add(next);
  }
  return found;
}
