import type { AnyNode, Function as FunctionNode } from 'acorn';
import { freeReferences } from './free-references.js';
import { operandsOf } from './operands-of.js';

/**
 * Whether a function is `(a, b) => key(a) - key(b)`, either way round, or several such joined by
 * `||`. `text` is the source that its positions refer to.
 */
export function subtractsKeys({ params, body }: FunctionNode, text: string): boolean {
  const names = params.flatMap(param => (param.type === 'Identifier' ? [param.name] : []));
  const result = body.type === 'BlockStatement' ? returnedBy(body.body) : body;
  if (names.length !== 2 || params.length !== 2 || !result) return false;

  /** The code with the parameter left out, and which parameter that was, if it reads only one. */
  const keyOf = (side: AnyNode): { code: string; name: string | undefined } => {
    const uses = freeReferences(side)
      .filter(({ name }) => names.includes(name))
      .map(({ name, node }) => ({ name, at: text.indexOf(name, node.start) }))
      .sort((a, b) => a.at - b.at);
    const ends = [side.start, ...uses.map(({ name, at }) => at + name.length)];
    const code = ends.map((start, index) => text.slice(start, uses[index]?.at ?? side.end));
    const [name, ...others] = new Set(uses.map(use => use.name));
    return {
      code: code.join('\0').replace(/\s+/g, ' '),
      name: others.length > 0 ? undefined : name,
    };
  };
  return operandsOf(result, '||').every(operand => {
    if (operand.type !== 'BinaryExpression' || operand.operator !== '-') return false;
    const [left, right] = [keyOf(operand.left), keyOf(operand.right)];
    return left.code === right.code && names.every(name => [left.name, right.name].includes(name));
  });
}

function returnedBy([only, ...rest]: readonly AnyNode[]): AnyNode | null | undefined {
  return only?.type === 'ReturnStatement' && rest.length === 0 ? only.argument : undefined;
}
