import type { Part, Shape } from '../translate/value.js';
import { aliasDescriptor, type Spellings } from '../types/spellings.js';

/** JavaScript for a whole row that also answers to the loose spellings of its columns, besides its `keys`. */
export function respelled(
  object: string,
  shape: Shape,
  keys: ReadonlyMap<string, unknown>,
  spellings: Spellings,
): string {
  const isColumn = ({ fromColumn }: Part): boolean =>
    shape.label !== undefined || fromColumn === true;
  const found = spellings.of(shape.parts);
  const aliases = shape.parts.flatMap((part, index) =>
    (isColumn(part) ? (found[index] ?? []) : [])
      .filter(alias => !keys.has(alias))
      .map(alias => `${JSON.stringify(alias)}: ${aliasDescriptor(alias, part.property)}`),
  );
  return aliases.length > 0
    ? `Object.defineProperties(${object}, { ${aliases.join(', ')} })`
    : object;
}
