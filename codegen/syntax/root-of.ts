import type { AnyNode } from 'acorn';

/** What a chain of members starts at: the `a` of `a.b[c]`. */
export function rootOf(node: AnyNode): AnyNode {
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}
