import type { AnyNode, ClassExpression, ReturnStatement } from 'acorn';
import { childrenOf } from './children.js';

export type FunctionNode = Extract<AnyNode, { params: unknown }>;

export function isFunctionNode(node: AnyNode): node is FunctionNode {
  return 'params' in node;
}

export function constructorOf({ body }: ClassExpression): FunctionNode | undefined {
  return body.body.flatMap(member =>
    member.type === 'MethodDefinition' && member.kind === 'constructor' ? member.value : [],
  )[0];
}

/** The expressions that a function's body may return. */
export function resultsOf(body: AnyNode): AnyNode[] {
  if (body.type !== 'BlockStatement') return [body];
  return returnsIn(body).flatMap(({ argument }) => argument ?? []);
}

function returnsIn(node: AnyNode): ReturnStatement[] {
  if (node.type === 'ReturnStatement') return [node];
  return isFunctionNode(node) ? [] : childrenOf(node).flatMap(returnsIn);
}
