import type { AnyNode } from 'acorn';
import type { Reference } from '../../syntax/free-references.js';
import { dottedName } from '../../syntax/property-name.js';

const MUTATORS: Partial<Record<string, RegExp>> = {
  array: /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/,
  map: /^(set|delete|clear|getOrInsert\w*)$/,
  set: /^(add|delete|clear)$/,
  date: /^set[A-Z]/,
  bytes: /^(set\w*|sort|reverse|fill|copyWithin|write\w*|swap\d+)$/,
};

/** Matches the names of the built-in methods that change a captured value of this kind. */
export function mutatorsOf(kind: string): RegExp | undefined {
  return MUTATORS[kind];
}

/** Whether a method of this name changes a value of some kind. */
export function isMutator(name: string): boolean {
  return Object.values(MUTATORS).some(pattern => pattern?.test(name));
}

const CHANGES_ITS_ARGUMENT =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|(define|delete)Property))$/;

/**
 * The built-in function that is given a node and changes it, as `Object.assign` does its first
 * argument. Where there is no snapshot to say what is called, the callee's text has to do.
 */
export function changingCall(
  { node, ancestors: [call] }: Pick<Reference, 'node' | 'ancestors'>,
  nameOf: (callee: AnyNode) => string = dottedName,
): string | undefined {
  const name = call?.type === 'CallExpression' && call.arguments[0] === node && nameOf(call.callee);
  return name && CHANGES_ITS_ARGUMENT.test(name) ? name : undefined;
}
