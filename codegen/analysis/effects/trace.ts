import type { AnyNode } from 'acorn';
import { outerValue } from '../captured-at.js';
import type { Captured, CapturedFunction } from '../captured.js';
import { addReachable } from '../contents.js';
import { Walk, type Access } from '../walk.js';
import type { WrittenPlace } from './write.js';

/** Every use of a captured value by a lambda and by all the functions that it can reach. */
export function trace(lambda: CapturedFunction): Access[] {
  const accesses: Access[] = [];
  const handedOn = new Set<Captured>();
  const walk: Walk = new Walk({
    outer: outerValue,
    member: (owner, name) => ('members' in owner ? owner.members.get(name) : undefined),
    visit(access) {
      accesses.push(access);
      if (!escapes(access)) return;
      for (const value of new Set([access.value, ...addReachable(access.value, handedOn)])) {
        if (value.kind === 'function' && !value.isMembersOnly) walk.enter(value, access);
      }
    },
  });
  walk.enter(lambda);
  walk.run();
  return accesses;
}

/** Whether a value goes where it cannot be followed, so that anything in it may be read or called. */
export function escapes({ role, value, rest }: Access): boolean {
  if (value.kind === 'perTask') return true;
  if (role === 'call') return value.kind !== 'function' || rest.length > 0;
  if (role !== 'whole' && role !== 'index') return false;
  return rest.length === 0 || !('members' in value);
}

/** Stands for the scope of variables that have no token of their own. */
const ANY_SCOPE = {};

export function variablePlace(fn: CapturedFunction, name: string): WrittenPlace {
  return { kind: 'variable', owner: fn.bindings?.get(name) ?? ANY_SCOPE, name };
}

/** The variable and the fields that an access passes through, in order. */
export function placesOf({ frame, use, values }: Access): WrittenPlace[] {
  const { root, path } = use;
  const places = root.kind === 'variable' ? [variablePlace(frame.fn, root.name)] : [];
  path.forEach((name, index) => {
    const owner = values[index];
    if (owner && 'members' in owner) places.push({ kind: 'member', owner, name });
  });
  return places;
}

export function isSamePlace(a: WrittenPlace, b: WrittenPlace): boolean {
  return a.owner === b.owner && a.name === b.name;
}

/** An access, then the calls that lead to it, and those that lead to them. */
export function withCallers(access: Access): Access[] {
  const found = new Set([access]);
  for (const { frame } of found) for (const caller of frame.callers) found.add(caller);
  return [...found];
}

/** Whether an access happens as part of running this node. */
export function isUnder(access: Access, node: AnyNode): boolean {
  return withCallers(access).some(({ use }) => use.node === node || use.ancestors.includes(node));
}
