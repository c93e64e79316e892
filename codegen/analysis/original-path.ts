import { freeReferences } from '../syntax/free-references.js';
import { parseFunction } from '../syntax/parse-function.js';
import type { CapturedFunction } from './captured.js';

/**
 * A path that starts at one of a function's variables, with the names that the user gave. Compilers
 * turn `client.socket` into `import_db.client.socket` or `t.socket`.
 */
export function originalPath(fn: CapturedFunction, path: string): string {
  for (const reference of freeReferences(parseFunction(fn.source).node)) {
    let { node } = reference;
    const steps = [reference.name, ...reference.path];
    for (let length = steps.length; length > 0; length--) {
      const start = steps.slice(0, length).join('.');
      const rest = path.slice(start.length);
      const original = path.startsWith(start) && /^($|[.[])/.test(rest) && fn.original?.(node);
      if (original) return original + rest;
      if (node.type === 'MemberExpression') node = node.object;
    }
  }
  return path;
}
