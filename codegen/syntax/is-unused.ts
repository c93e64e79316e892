import type { AnyNode } from 'acorn';

/** A node, and the nodes around it, innermost first. */
export type Trail = readonly AnyNode[];

/**
 * Whether nothing uses the value of an expression. Where a function returns it, that depends on its
 * callers, so `isResultUnused` is asked, with the trail from the `return` or the arrow.
 */
export function isUnused(
  [node, ...above]: Trail,
  isResultUnused: (trail: Trail) => boolean = () => false,
): boolean {
  const [parent] = above;
  switch (parent?.type) {
    case 'ExpressionStatement':
      return true;
    case 'UnaryExpression':
      return parent.operator === 'void';
    case 'ForStatement':
      return parent.test !== node;
    case 'SequenceExpression':
      return parent.expressions.at(-1) !== node || isUnused(above, isResultUnused);
    case 'LogicalExpression':
      return parent.right === node && isUnused(above, isResultUnused);
    case 'ConditionalExpression':
      return parent.test !== node && isUnused(above, isResultUnused);
    case 'ChainExpression':
    case 'AwaitExpression':
      return isUnused(above, isResultUnused);
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
      return isResultUnused(above);
    default:
      return false;
  }
}
