import { types } from 'node:util';

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** An object, then its prototype, and so on. */
export function chainOf(value: object): object[] {
  const chain = [];
  for (let link: object | null = value; link; link = Reflect.getPrototypeOf(link)) chain.push(link);
  return chain;
}

/** An own property's value, without running a getter. */
export function ownValue(owner: object, key: PropertyKey): unknown {
  try {
    return Reflect.getOwnPropertyDescriptor(owner, key)?.value;
  } catch {
    // A module's namespace throws for an export that is not initialised yet.
    return undefined;
  }
}

/** A property's value, running its getter if it has one. It is `undefined` if that throws. */
export function tryGet(owner: object, key: string): unknown {
  try {
    return Reflect.get(owner, key);
  } catch {
    return undefined;
  }
}

/** The values of an object's own fields, without running a getter. A list has none. */
export function valuesIn(owner: unknown): unknown[] {
  const hasFields = isObject(owner) && !Array.isArray(owner) && !ArrayBuffer.isView(owner);
  return hasFields ? Object.getOwnPropertyNames(owner).map(key => ownValue(owner, key)) : [];
}

/** The class whose `prototype` an object is. Some libraries name it only on their instances. */
export function classOwning(prototype: object, instance = prototype): object | undefined {
  return [prototype, instance]
    .map(holder => ownValue(holder, 'constructor'))
    .filter(isObject)
    .find(candidate => ownValue(candidate, 'prototype') === prototype);
}

/** Whether this is a module's namespace, or the object that a compiler makes in its place. */
export function isModule(value: object): boolean {
  return (
    types.isModuleNamespaceObject(value) ||
    ownValue(value, '__esModule') === true ||
    Object.hasOwn(value, 'default')
  );
}

/** Whether a function has no JavaScript source. A bound function has none either. */
export function isNative(fn: object): boolean {
  return /\{\s*\[native code\]\s*\}$/.test(sourceOf(fn));
}

/** Whether a prototype is this built-in one, or its twin from another context such as a sandbox. */
export function isSameBuiltIn(prototype: object | null, builtIn: object): boolean {
  if (prototype === builtIn) return true;
  const [owner, twin] = [prototype, builtIn].map(link => link && classOwning(link));
  return !!owner && !!twin && isNative(owner) && sourceOf(owner) === sourceOf(twin);
}
