import { instancesOf } from './internals.js';
import { classesOf, privatesOf } from './private-names.js';
import { isObject, ownValue, sourceOf, valuesIn } from './reflection.js';

/** Functions, each with the only instance that had it as a field when they were last counted. */
const soleHolders = new WeakMap<object, object>();

/** Whether an object has this function as a field, and its own class has the function's text. */
export function isFieldOf(holder: unknown, arrow: object): holder is object {
  return (
    isObject(holder) &&
    fieldsOf(holder, true).includes(arrow) &&
    declaringClass(holder, arrow) !== undefined
  );
}

/**
 * The instance that made an arrow function which `holder` has as a field. A field can be copied, as
 * by `Object.assign`, so that is known only if no other instance of the class has the function.
 */
export function soleHolder(arrow: object, holder: object): object | undefined {
  if (!soleHolders.has(arrow)) {
    const prototype = ownValue(declaringClass(holder, arrow) ?? {}, 'prototype');
    const isStatic = typeof holder === 'function' || !isObject(prototype);
    const rivals = isStatic ? classesOf(holder) : instancesOf(prototype);
    count(new Set([holder, ...rivals]), !valuesIn(holder).includes(arrow));
  }
  return soleHolders.get(arrow);
}

/** Listing instances takes a garbage collection, so one listing is used for all their fields. */
function count(instances: Iterable<object>, withPrivates: boolean): void {
  const holders = new Map<object, object | undefined>();
  for (const instance of instances) {
    for (const value of new Set(fieldsOf(instance, withPrivates))) {
      if (typeof value === 'function')
        holders.set(value, holders.has(value) ? undefined : instance);
    }
  }
  for (const [fn, holder] of holders) {
    if (holder && !soleHolders.has(fn) && declaringClass(holder, fn)) soleHolders.set(fn, holder);
  }
}

function fieldsOf(owner: object, withPrivates: boolean): unknown[] {
  const privates = withPrivates ? [...privatesOf(owner).values()] : [];
  return [...valuesIn(owner), ...privates.map(({ value }): unknown => value)];
}

function declaringClass(holder: object, fn: object): object | undefined {
  return classesOf(holder).findLast(owner => sourceOf(owner).includes(sourceOf(fn)));
}
