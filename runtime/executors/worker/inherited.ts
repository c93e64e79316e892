const found = new WeakMap<object, readonly string[]>();

/** The getters and methods that an object has from its classes. A plain object has none. */
export function inheritedBy(object: object): readonly string[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (prototype === null || prototype === Object.prototype) return [];
  const names = found.get(prototype) ?? [...namesOn(prototype), ...inheritedBy(prototype)];
  found.set(prototype, names);
  return names;
}

function namesOn(prototype: object): string[] {
  const names = Object.getOwnPropertyNames(prototype).filter(name => name !== 'constructor');
  // Without it, JavaScript would convert the object by these two.
  return Object.hasOwn(prototype, Symbol.toPrimitive) ? [...names, 'toString', 'valueOf'] : names;
}
