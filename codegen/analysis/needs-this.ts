import type { AnyNode } from 'acorn';
import { parseFunction } from '../syntax/parse-function.js';
import { usesOf, type Use } from './uses.js';

const TESTS = /^(Unary|Binary|Logical|Conditional)Expression$|^IfStatement$/;

/** Whether a function reads members of a `this` of its own, and never allows for having none. */
export function needsThis(source: string): boolean {
  if (parseFunction(source).node.type !== 'FunctionExpression') return false;
  const uses = usesOf(source).filter(({ root }) => root.kind === 'this');
  return uses.some(({ path, role }) => path.length > 0 || role === 'index') && !uses.some(isGuard);
}

/** As in `if (this)`, `this?.floor` and `try { this.floor }`. */
function isGuard({ path, node, ancestors }: Use): boolean {
  const [parent] = ancestors;
  if (ancestors.some(outer => outer.type === 'TryStatement' && outer.handler)) return true;
  if (path.length > 0) return startsOptionally(node);
  return parent?.type === 'MemberExpression' ? parent.optional : TESTS.test(parent?.type ?? '');
}

function startsOptionally(node: AnyNode): boolean {
  if (node.type === 'ChainExpression') return startsOptionally(node.expression);
  if (node.type === 'CallExpression') return startsOptionally(node.callee);
  if (node.type !== 'MemberExpression') return false;
  return node.object.type === 'MemberExpression' ? startsOptionally(node.object) : node.optional;
}
