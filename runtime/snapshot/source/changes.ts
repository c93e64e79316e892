import type { AnyNode } from 'acorn';
import { changingCall } from '../../../codegen/analysis/effects/mutators.js';
import { isWritten } from '../../../codegen/analysis/role.js';
import { isUnused } from '../../../codegen/syntax/is-unused.js';
import { propertyName } from '../../../codegen/syntax/property-name.js';
import { rootOf } from '../../../codegen/syntax/root-of.js';

/** A use of a package that may change it. */
export interface Change {
  /** The function that is called, or the property that is set. */
  readonly name: string;
  /** Whether it has the form of set-up, as opposed to being a call whose result nothing uses. */
  readonly isEvident: boolean;
  /** The variable that holds the plugin which it adds. */
  readonly plugin?: string | undefined;
  /** The settings that it gives, where they are written out. */
  readonly options?: readonly string[] | undefined;
}

const SET_UP_NAME =
  /^(set|config|configure|extend|use|mixin|locale|(define|update|set)Locale|set(Default|Global|Options|Error)\w*|register\w*)$/;

/** How the code around `node`, which names a part of a package, may change that package. */
export function changeAt(
  node: AnyNode,
  name: string,
  ancestors: readonly AnyNode[],
): Change | undefined {
  if (node.type === 'MemberExpression' && isWritten(node, ancestors)) {
    return { name, isEvident: true, options: [name] };
  }
  const [call, ...further] = ancestors;
  if (call?.type !== 'CallExpression') return undefined;
  const [first, second] = call.arguments;
  if (call.callee !== node) {
    const isAssigned = changingCall({ node, ancestors }) !== undefined;
    return isAssigned ? { name, isEvident: true, options: keysOf(second) } : undefined;
  }

  // `Decimal.set(options)` is set-up, and lodash's `set(object, path, value)` is not.
  const isForEffect = isUnused([call, ...further]);
  const fits = first !== undefined && (!second || (isForEffect && name !== 'set'));
  if (!fits || !SET_UP_NAME.test(name)) return isForEffect ? { name, isEvident: false } : undefined;
  const root = name === 'extend' || name === 'use' ? rootOf(first) : undefined;
  const plugin = root?.type === 'Identifier' ? root.name : undefined;
  return { name, isEvident: true, plugin, options: keysOf(first) };
}

/** Whether one change does what another does, as far as the `settings` that differ go. */
export function repeats(change: Change, other: Change, settings: readonly string[]): boolean {
  const isGiven = (option: string): boolean => change.options?.includes(option) ?? true;
  const options = (other.options ?? []).filter(option => settings.includes(option));
  return change.name === other.name && change.plugin === other.plugin && options.every(isGiven);
}

function keysOf(node: AnyNode | undefined): string[] | undefined {
  if (node?.type !== 'ObjectExpression') return undefined;
  const keys = node.properties.map(
    property => property.type === 'Property' && propertyName(property.key, property.computed),
  );
  return keys.every(key => typeof key === 'string') ? keys : undefined;
}
