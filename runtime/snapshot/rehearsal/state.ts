import { createHash } from 'node:crypto';
import { inspect, types } from 'node:util';
import { parseFunction } from '../../../codegen/syntax/parse-function.js';
import { privatesOf } from '../inspector/private-names.js';
import { classOwning, isNative, isObject, ownValue, sourceOf } from '../inspector/reflection.js';

/** A primitive as text, or the position of a node. */
export type StateRef = string | number;

/** Stands for a value that is not compared. */
export const ANYTHING = '*';

/** A description of a package or an object, with which another process can compare its own. */
export interface State {
  readonly subject: Subject;
  readonly roots: readonly StateRef[];
  readonly nodes: readonly StateNode[];
}

export type Subject = 'package' | 'object';

export interface StateNode {
  /** Two values with different labels differ. Absent for a function that a loader has rewritten. */
  readonly label: string | undefined;
  readonly isPrototype: boolean;
  /** Set for a closure that the package may have put in the place of another, as zod does with use. */
  readonly isReplaceable: boolean | undefined;
  /** The variables that a package's closure assigns. One that starts unset or false is not compared. */
  readonly assigns: readonly string[] | undefined;
  /** Absent where the description stops. */
  properties?: [key: string, value: StateRef][];
  /** Those of a function's variables that are compared. */
  variables?: [name: string, value: StateRef][];
}

/** Whether a name suggests a cache, which fills with use and changes no result. */
export function isCache(name: string): boolean {
  return /cache|memo/i.test(name);
}

/** Whether this is a module's namespace, or the object of getters that a compiler makes for it. */
export function isNamespace(value: object): boolean {
  if (types.isModuleNamespaceObject(value) || ownValue(value, '__esModule') === true) return true;
  const isGetter = (key: string): boolean =>
    key === 'default' || ownValue(value, key) === undefined;
  return Object.hasOwn(value, 'default') && Object.getOwnPropertyNames(value).every(isGetter);
}

export function stateLabelOf(value: unknown): string {
  if (typeof value === 'function') return `function ${digest(codeOf(value))}`;
  if (!isObject(value)) return inspect(value, { maxStringLength: Infinity, breakLength: Infinity });
  if (types.isProxy(value) || isNamespace(value)) return 'object';
  if (types.isDate(value)) return `date ${value.getTime()}`;
  if (types.isRegExp(value)) return `regexp /${value.source}/${value.flags}`;
  if (value instanceof URL) return `url ${value.href}`;
  if (ArrayBuffer.isView(value)) {
    return `bytes ${digest(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))}`;
  }
  const prototype = Reflect.getPrototypeOf(value);
  const name = ownValue((prototype && classOwning(prototype)) ?? {}, 'name');
  return typeof name === 'string' && name !== 'Object' ? `object ${name}` : 'object';
}

/** A function's text, less what changes when it is shipped: its name, spaces and compiler noise. */
function codeOf(fn: object): string {
  const source = sourceOf(fn);
  if (isNative(fn) || /^class\b/.test(source)) return String(ownValue(fn, 'name'));
  const text = /cov_|__name/.test(source) ? parseFunction(source).text : source;
  return text.replace(/\s+/g, '').replace(/^[^(=]*(?=\()/, '');
}

function digest(content: string | Uint8Array): string {
  return createHash('sha1').update(content).digest('base64');
}

/** The parts of a value that are compared. Both processes ask this, so they look at the same. */
export function propertiesOf(
  value: object,
  subject: Subject,
  isPrototype: boolean,
): Map<string, unknown> {
  if (types.isProxy(value) || ArrayBuffer.isView(value) || types.isRegExp(value)) return new Map();
  const properties = new Map<string, unknown>();
  for (const key of Object.getOwnPropertyNames(value)) {
    if (!isCompared(key, value, subject)) continue;
    try {
      const descriptor: { get?: unknown; set?: unknown; value?: unknown } =
        Reflect.getOwnPropertyDescriptor(value, key) ?? {};
      if ('value' in descriptor) properties.set(key, descriptor.value);
      else if (subject === 'object') properties.set(`get ${key}`, descriptor.get);
      // A setting has a setter. Any other getter may compute or load something.
      else if (!isPrototype && (descriptor.set || isNamespace(value) || forwards(descriptor.get))) {
        properties.set(key, Reflect.get(value, key));
      }
    } catch {
      // What cannot be read in one process cannot in the other.
    }
  }
  if (subject === 'object') {
    for (const [key, field] of privatesOf(value)) {
      if ('value' in field && !isCache(key)) properties.set(key, field.value);
    }
  }
  if (types.isMap(value) || types.isSet(value)) {
    [...value.entries()].flat().forEach((item, index) => properties.set(`[${index}]`, item));
  }
  return properties;
}

/** Whether a getter only passes a value on, as those that compilers write for `export *` do. */
function forwards(getter: unknown): boolean {
  return isObject(getter) && /\(\)\s*\{\s*return [\w$.[\]]+;?\s*\}$/.test(sourceOf(getter));
}

function isCompared(key: string, owner: object, subject: Subject): boolean {
  if (typeof owner === 'function' && /^(length|name|arguments|caller)$/.test(key)) return false;
  if (key === '__esModule' || isCache(key)) return false;
  // Names that start with an underscore are skipped on a package, but not on an object, whose state
  // is there.
  return subject === 'package' ? !key.startsWith('_') : key !== 'prototype';
}
