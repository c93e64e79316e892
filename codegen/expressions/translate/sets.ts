/** `new Set(list)` where it is used up at once. SQL has no value for a Set that is kept. */
import type { AnyNode, MemberExpression } from 'acorn';
import { globalAt } from '../../analysis/captured-at.js';
import { memberName } from '../../syntax/property-name.js';
import type { Expression } from '../ir/expression.js';
import { distinctItems } from '../operations/collections/distinct.js';
import { sizeOf } from '../operations/indexing/pick.js';
import { evaluateExpression, visit } from './evaluate.js';
import type { Scope } from './scope.js';

/** The items that iterating over some code gives, if it is `new Set(list)`. */
export function itemsOfSet(node: AnyNode | undefined, scope: Scope): Expression | undefined {
  if (node?.type !== 'NewExpression' || globalAt(node.callee, { fn: scope.frame.fn }) !== 'Set')
    return undefined;
  const [list, ...others] = node.arguments;
  if (!list || list.type === 'SpreadElement' || others.length > 0) return undefined;
  return visit(node, scope, () => distinctItems(evaluateExpression(list, scope)));
}

/** `new Set(list).size`. */
export function sizeOfSet(node: MemberExpression, scope: Scope): Expression | undefined {
  const items = memberName(node) === 'size' ? itemsOfSet(node.object, scope) : undefined;
  return items && sizeOf(items);
}
