import type { AnyNode } from 'acorn';
import { memoize } from '../support/memoize.js';
import { descendantsOf } from '../syntax/children.js';
import { freeReferences } from '../syntax/free-references.js';
import { parseFunction } from '../syntax/parse-function.js';
import { propertyName } from '../syntax/property-name.js';
import { rootOf } from '../syntax/root-of.js';
import { capturedAt } from './captured-at.js';
import type { Captured, CapturedFunction } from './captured.js';
import { contentsOf } from './contents.js';
import { mentionsOf } from './mentions.js';

/** A longer list is data, not the names of columns. */
const LONGEST_LIST = 5000;

/** The properties that a lambda and its helpers read by name from values that they did not capture. */
export const propertiesRead = memoize((lambda: CapturedFunction): readonly string[] =>
  [...reachedFrom([lambda])].filter(runs).flatMap(readBy),
);

/** Every name that some code might read, counting strings, as in `_.get(o, 'id')` or `o[column]`. */
export function possibleProperties(roots: readonly Captured[]): string[] {
  return [...reachedFrom(roots)].flatMap(value =>
    runs(value) ? [...mentionsOf(value.source).names] : textOf(value),
  );
}

function textOf(value: Captured | undefined): string | [] {
  return value?.kind === 'primitive' && typeof value.value === 'string' ? value.value : [];
}

function runs(value: Captured): value is CapturedFunction {
  return value.kind === 'function' && !value.isMembersOnly;
}

function reachedFrom(roots: readonly Captured[]): Set<Captured> {
  const reached = new Set(roots);
  for (const value of reached) {
    const contents = contentsOf(value);
    const own = value.kind === 'function' ? [...value.variables.values(), value.thisValue] : [];
    for (const held of contents.length > LONGEST_LIST ? own : [...own, ...contents]) {
      if (held) reached.add(held);
    }
  }
  return reached;
}

function readBy(fn: CapturedFunction): string[] {
  const { node: root } = parseFunction(fn.source);
  const captured = new Set(freeReferences(root).map(({ node }) => rootOf(node)));
  const keyOf = (key: AnyNode, computed: boolean): string | [] =>
    propertyName(key, computed) ?? textOf(capturedAt(key, { fn }));

  return [...descendantsOf(root)].flatMap(node => {
    if (node.type === 'MemberExpression') {
      const isOwn = captured.has(rootOf(node)) || node.property.type === 'PrivateIdentifier';
      return isOwn ? [] : keyOf(node.property, node.computed);
    }
    const properties = node.type === 'ObjectPattern' ? node.properties : [];
    return properties.flatMap(each => ('key' in each ? keyOf(each.key, each.computed) : []));
  });
}
