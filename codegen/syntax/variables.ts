import type { AnyNode } from 'acorn';
import { childrenOf } from './children.js';
import { namesDeclaredBy } from './declared-names.js';
import { isFunctionNode, type FunctionNode } from './function-node.js';

/** One declared variable. Namesakes in other scopes are other objects. */
export interface Variable {
  /** The function that it is declared as. */
  fn?: FunctionNode;
}

/** Adds to `found` the variable of each identifier under `node` that is declared there. */
export function variablesIn(
  node: AnyNode,
  found: Map<AnyNode, Variable>,
  outer: ReadonlyMap<string, Variable> = new Map(),
): void {
  const own = namesDeclaredBy(node).map((name): [string, Variable] => [name, {}]);
  const scope = own.length === 0 ? outer : new Map([...outer, ...own]);
  const variable = node.type === 'Identifier' ? scope.get(node.name) : undefined;
  if (variable) found.set(node, variable);

  const define = (id: AnyNode | null | undefined, value?: AnyNode | null, within = scope): void => {
    const defined = id?.type === 'Identifier' ? within.get(id.name) : undefined;
    if (defined && value && isFunctionNode(value)) defined.fn = value;
  };
  if (node.type === 'VariableDeclarator') define(node.id, node.init);
  if (node.type === 'FunctionDeclaration') define(node.id, node, outer);
  if (isFunctionNode(node)) define(node.id, node);

  for (const child of childrenOf(node)) variablesIn(child, found, scope);
}
