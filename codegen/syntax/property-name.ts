import type { AnyNode } from 'acorn';

/** The name in `a.b`, `a['b']`, `a.#b` or `{ b: 1 }`. A computed key has none. */
export function propertyName(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  if (key.type !== 'Literal') return undefined;
  const { value } = key;
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** The `b` of `a.b` or `a['b']`. Other syntax has none. */
export function memberName(node: AnyNode): string | undefined {
  return node.type === 'MemberExpression' ? propertyName(node.property, node.computed) : undefined;
}

/** Such as `Object.assign`. A part that is not a name is empty. */
export function dottedName(node: AnyNode): string {
  if (node.type === 'MemberExpression')
    return `${dottedName(node.object)}.${memberName(node) ?? ''}`;
  return node.type === 'Identifier' ? node.name : '';
}
