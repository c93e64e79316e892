/** The one answer to "which captured value, such as which function, does this code name?" */
import type { AnyNode } from 'acorn';
import type { Captured, CapturedFunction } from './captured.js';
import { usesOf, type Root } from './uses.js';
import { rootValue, type CallFrame } from './walk.js';

/** A function, with the values that it was called on and with, where those are known. */
type Caller = Pick<CallFrame, 'fn'> & Partial<CallFrame>;

const UNDEFINED: Captured = { kind: 'primitive', value: undefined };

/** Such as `helper`, `Math.abs` or `(0, module.f)`, or a local name for one of them. */
export function capturedAt(node: AnyNode, caller: Caller): Captured | undefined {
  const use = usesOf(caller.fn.source).find(each => each.node === node);
  const [parent] = use?.ancestors ?? [];
  // The uses of a value that is destructured are those of its parts.
  if (!use || (parent?.type === 'VariableDeclarator' && parent.id.type !== 'Identifier')) {
    return undefined;
  }
  const root = rootValue(caller, use.root, { outer: outerValue });
  const value = use.path.reduce((object, name) => object && capturedMember(object, name), root);
  // A default may have taken the place of a member that is undefined.
  const isUnset = value?.kind === 'primitive' && value.value === undefined && use.path.length > 0;
  return isUnset ? undefined : value;
}

/** The name of the global that some code stands for, such as `Math.max`, or else `''`. */
export function globalAt(node: AnyNode, caller: Caller): string {
  const value = capturedAt(node, caller);
  return value?.kind === 'global' ? value.path.join('.') : '';
}

/** What a snapshot has for a name from outside a function. */
export function outerValue(
  fn: CapturedFunction,
  root: Exclude<Root, { kind: 'parameter' }>,
): Captured | undefined {
  if (root.kind === 'variable') return fn.variables.get(root.name);
  return { this: fn.thisValue, super: fn.superValue, self: fn }[root.kind];
}

/** A member that the snapshot holds, as opposed to one that a built-in computes. */
export function capturedMember(object: Captured, name: string): Captured | undefined {
  switch (object.kind) {
    case 'global':
    case 'import':
      return { ...object, path: [...object.path, name] };
    case 'function':
      return object.members.get(name);
    case 'object': {
      const isPlain = !object.instanceOf && !object.parent && !object.properties?.length;
      const isMissing = isPlain && !(name in Object.prototype);
      return object.members.get(name) ?? (isMissing ? UNDEFINED : undefined);
    }
    case 'array':
      return /^(0|[1-9]\d*)$/.test(name) ? (object.items[Number(name)] ?? UNDEFINED) : undefined;
    default:
      return undefined;
  }
}
