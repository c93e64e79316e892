import type { AnyNode } from 'acorn';
import { memoize } from '../support/memoize.js';
import { descendantsOf } from '../syntax/children.js';
import { parseFunction, type ParsedFunction } from '../syntax/parse-function.js';
import { propertyName } from '../syntax/property-name.js';
import { runningPart } from './running-part.js';

/** The members that a function might reach on objects that it does not get by a known path. */
export interface Mentions {
  /** The properties that it names, and its string literals. */
  readonly names: ReadonlySet<string>;
  /** Whether it has a call such as `object[name]()`, which could mean any method. */
  readonly anyMethod: boolean;
}

export function mentionsOf(source: string): Mentions {
  return mentionsIn(parseFunction(source));
}

const mentionsIn = memoize((parsed: ParsedFunction): Mentions => {
  const nodes = runningPart(parsed).flatMap(part => [...descendantsOf(part)]);
  const names = new Set(nodes.flatMap(node => nameIn(node) ?? []));
  return { names, anyMethod: nodes.some(isComputedCall) };
});

function nameIn(node: AnyNode): string | undefined {
  if (node.type === 'MemberExpression') return propertyName(node.property, node.computed);
  if (node.type === 'Property') return propertyName(node.key, node.computed);
  return propertyName(node, true);
}

function isComputedCall(node: AnyNode): boolean {
  const callee = node.type === 'CallExpression' ? node.callee : undefined;
  return callee?.type === 'MemberExpression' && nameIn(callee) === undefined;
}
