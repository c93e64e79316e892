import type { Captured } from './captured.js';

/** What a value holds: items, members and prototypes, but not the variables of a function. */
export function contentsOf(value: Captured): readonly Captured[] {
  switch (value.kind) {
    case 'array':
    case 'set':
      return value.items;
    case 'map':
      return value.entries.flat();
    case 'object':
    case 'function': {
      const core = value.kind === 'object' ? value.core : undefined;
      const parts = (value.properties ?? []).flatMap(each => [each.value, each.get, each.set]);
      const others = [...parts, value.parent, core];
      return [...value.members.values(), ...others.filter(other => other !== undefined)];
    }
    case 'import':
      return value.make ? [value.make] : [];
    case 'perTask':
      return [value.make];
    default:
      return [];
  }
}

/** Adds to `found` a value and all that it holds, however deep. Gives those that were not there. */
export function addReachable(value: Captured, found: Set<Captured>): Captured[] {
  const added = found.has(value) ? [] : [value];
  found.add(value);
  for (const holder of added) {
    for (const held of contentsOf(holder)) {
      if (held.kind === 'primitive' || found.has(held)) continue;
      found.add(held);
      added.push(held);
    }
  }
  return added;
}
