import { memoize } from '../../../codegen/support/memoize.js';

/** The getters and methods that an object has from its classes. A plain object has none. */
export function inheritedBy(object: object): readonly string[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  return prototype === null || prototype === Object.prototype ? [] : namesOn(prototype);
}

const namesOn = memoize((prototype: object): string[] => {
  const names = Object.getOwnPropertyNames(prototype).filter(name => name !== 'constructor');
  // A copy lacks `Symbol.toPrimitive`, so converting it would call these two instead.
  if (Object.hasOwn(prototype, Symbol.toPrimitive)) names.push('toString', 'valueOf');
  return [...names, ...inheritedBy(prototype)];
});
