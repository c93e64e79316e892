import type { AnyNode } from 'acorn';
import type { Trail } from '../../syntax/is-unused.js';
import { memberName } from '../../syntax/property-name.js';
import type { Captured } from '../captured.js';
import { contentsOf } from '../contents.js';
import { isWritten } from '../role.js';
import type { Access } from '../walk.js';
import { mutatorsOf } from './mutators.js';

/** The methods whose result is an item itself, so that changing it changes the collection. */
const GIVES_AN_ITEM = new Set<string | undefined>(['get', 'at', 'find', 'findLast']);

/**
 * The code that changes the contents of a value by a method or under a computed key, as do
 * `seen.add(id)`, `counts[key]++` and `groups.get(key).push(row)`.
 */
export function changeThrough({ use, role, value, rest }: Access): Trail | undefined {
  if (role === 'write' && rest.length === 0) return undefined;
  const isKeyed = role === 'index' && (rest.length === 0 || isCollection(value));
  if (!isKeyed && !(isCollection(value) || value.kind === 'date')) return undefined;

  let trail: Trail = [use.node, ...use.ancestors];
  let method = rest.at(-1);
  let isDirect = rest.length === 1;
  for (;;) {
    const [node, parent] = trail;
    if (!node || !parent) return undefined;
    if (isWritten(node, trail.slice(1))) return trail.slice(1);
    if (parent.type === 'CallExpression' && parent.callee === node) {
      const receivers = isDirect ? [value] : contentsOf(value);
      if (receivers.some(receiver => changes(receiver, method))) return trail.slice(1);
      if (!GIVES_AN_ITEM.has(method)) return undefined;
    } else if (!continuesFrom(node, parent)) {
      return undefined;
    }
    if (parent.type === 'MemberExpression') method = memberName(parent);
    isDirect &&= parent.type === 'ChainExpression';
    trail = trail.slice(1);
  }
}

export function isCollection(value: Captured): boolean {
  const { kind } = coreOf(value);
  return kind === 'array' || kind === 'map' || kind === 'set' || kind === 'bytes';
}

function coreOf(value: Captured): Captured {
  return value.kind === 'object' ? (value.core ?? value) : value;
}

function changes(receiver: Captured, method: string | undefined): boolean {
  return method !== undefined && mutatorsOf(coreOf(receiver).kind)?.test(method) === true;
}

function continuesFrom(node: AnyNode, parent: AnyNode): boolean {
  return (
    parent.type === 'ChainExpression' ||
    (parent.type === 'MemberExpression' && parent.object === node)
  );
}
