import type { AnyNode } from 'acorn';

/** What the code around a value does with it, which decides how much of the value is captured. */
export type Role =
  /** Only its presence, type or identity matters, or it is given a name whose uses are known. */
  | 'touch'
  | 'write'
  | 'call'
  /** It is passed to a call that is itself a use, and is dealt with there. */
  | 'argument'
  /** It is indexed by a key that only running the code can tell. */
  | 'index'
  | 'whole';

const COMPARES_IDENTITY = new Set(['===', '!==']);

/** The role of a node, as far as the nodes right around it show. */
export function roleOf(node: AnyNode, ancestors: readonly AnyNode[]): Role {
  if (isWritten(node, ancestors)) return 'write';
  const [parent] = ancestors;
  switch (parent?.type) {
    case 'CallExpression':
      return parent.callee === node ? 'call' : 'whole';
    case 'MemberExpression':
      return parent.object === node ? 'index' : 'whole';
    case 'UnaryExpression':
      return ['!', 'typeof', 'void'].includes(parent.operator) ? 'touch' : 'whole';
    case 'BinaryExpression': {
      const isLoose = parent.operator === '==' || parent.operator === '!=';
      const isPresence = isLoose && [parent.left, parent.right].some(isNullLiteral);
      return isPresence || COMPARES_IDENTITY.has(parent.operator) ? 'touch' : 'whole';
    }
    case 'LogicalExpression':
      // An object on the left of `&&` is truthy, so it is never the result.
      return parent.operator === '&&' && parent.left === node ? 'touch' : 'whole';
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === node ? 'touch' : 'whole';
    case 'ExpressionStatement':
      return 'touch';
    default:
      return 'whole';
  }
}

/** Whether a node is `null`, `undefined` or `void 0`. */
export function isNullLiteral(node: AnyNode): boolean {
  if (node.type === 'Literal') return node.raw === 'null';
  if (node.type === 'Identifier') return node.name === 'undefined';
  return node.type === 'UnaryExpression' && node.operator === 'void';
}

/** Whether a node is assigned, counted up or down, or deleted. */
export function isWritten(node: AnyNode, [parent, ...further]: readonly AnyNode[]): boolean {
  switch (parent?.type) {
    case 'ChainExpression':
      return isWritten(parent, further);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'VariableDeclarator':
      return parent.id === node;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'Property':
      return parent.value === node && further[0]?.type === 'ObjectPattern';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    default:
      return false;
  }
}
