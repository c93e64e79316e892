import { mutatorsOf } from '../../analysis/effects/mutators.js';

function refuseWrite(): never {
  throw new TypeError(
    'A captured value is read-only on the cluster. Change a copy of it, or make it in `perTask`.',
  );
}

/** Freezing does not reach what these keep inside, so their methods are overridden instead. */
const GUARDS = (
  [
    ['map', Map],
    ['set', Set],
    ['date', Date],
    ['map', WeakMap],
    ['set', WeakSet],
  ] as const
).map(([kind, type]) => {
  const names = Object.getOwnPropertyNames(type.prototype).filter(name =>
    mutatorsOf(kind)?.test(name),
  );
  return { type, methods: Object.fromEntries(names.map(name => [name, { value: refuseWrite }])) };
});

/**
 * Makes any write to an object throw, but for those to the fields in `except`. Bytes cannot be
 * frozen, and a regular expression needs its `lastIndex`.
 */
export function makeReadOnly(value: object, except: readonly PropertyKey[] = []): void {
  if (ArrayBuffer.isView(value) || value instanceof RegExp || !Object.isExtensible(value)) return;
  const guard = GUARDS.find(({ type }) => value instanceof type);
  if (guard) Object.defineProperties(value, guard.methods);
  if (except.length === 0) return void Object.freeze(value);
  for (const key of Reflect.ownKeys(value)) {
    const isData = Reflect.getOwnPropertyDescriptor(value, key)?.writable;
    if (isData && !except.includes(key)) Object.defineProperty(value, key, { writable: false });
  }
  Object.seal(value);
}

/** Lets a package's object keep what it works out later, but not change what it already has. */
export function makeFillable(value: object): void {
  for (const key of Reflect.ownKeys(value)) {
    const held: unknown = Reflect.getOwnPropertyDescriptor(value, key)?.value;
    if (held !== null && held !== undefined) Object.defineProperty(value, key, { writable: false });
  }
}
