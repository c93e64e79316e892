import { capturedAt } from '../../analysis/captured-at.js';
import { libraryName, type Captured, type CapturedFunction } from '../../analysis/captured.js';
import { usesOf } from '../../analysis/uses.js';
import { neighboursOf } from './reach.js';

/**
 * Whether the code of a function, or of one that it names, names `expr`. That `expr` ships with it
 * says less: in CommonJS one object holds a module's exports for the SQL and the Node parts alike.
 */
export function usesExpr(root: CapturedFunction): boolean {
  const named = new Set<Captured | undefined>([root]);
  for (const value of named) {
    if (!value) continue;
    if (libraryName(value) === 'expr') return true;
    const next =
      value.kind === 'function'
        ? usesOf(value.source).map(({ node }) => capturedAt(node, { fn: value }))
        : neighboursOf(value);
    for (const each of next) named.add(each);
  }
  return false;
}
