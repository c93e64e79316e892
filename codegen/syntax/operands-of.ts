import type { AnyNode } from 'acorn';

/** The `a`, `b` and `c` of `a && b && c`, for any logical operator. */
export function operandsOf(node: AnyNode, operator: string): AnyNode[] {
  return node.type === 'LogicalExpression' && node.operator === operator
    ? [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)]
    : [node];
}
