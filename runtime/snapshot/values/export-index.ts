import { isModule, isObject, ownValue, tryGet } from '../inspector/reflection.js';

/** Values, each with the name under which another process can find it. */
export type Index<Name> = Map<object | symbol, Name>;

/** Adds what lies up to `depth` properties below `root`. A value keeps its first, shortest name. */
export function indexMembers<Name>(
  index: Index<Name>,
  root: object,
  depth: number,
  nameOf: (path: string[]) => Name,
): void {
  const queue: [object, string[]][] = [[root, []]];
  for (const [owner, above] of queue) {
    for (const key of Object.getOwnPropertyNames(owner)) {
      // Compilers turn the exports of an ES module into getters.
      const value = owner === root && isModule(root) ? tryGet(root, key) : ownValue(owner, key);
      if (!(isObject(value) || typeof value === 'symbol') || index.has(value)) continue;
      const path = [...above, key];
      index.set(value, nameOf(path));
      if (path.length < depth && isObject(value)) queue.push([value, path]);
    }
  }
}
