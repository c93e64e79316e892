import { isColumnOf } from '../../expressions/translate/shape.js';
import type { Shape } from '../../expressions/translate/value.js';
import { aliasDescriptor, type Spellings } from '../../types/spellings.js';

/** JavaScript for a whole row that also answers to the loose spellings of its columns, besides its `keys`. */
export function respelled(
  object: string,
  shape: Shape,
  keys: ReadonlyMap<string, unknown>,
  spellings: Spellings,
): string {
  const found = spellings.of(shape.parts);
  const aliases = shape.parts.flatMap((part, index) =>
    (isColumnOf(shape, part) ? (found[index] ?? []) : [])
      .filter(alias => !keys.has(alias))
      .map(alias => `${JSON.stringify(alias)}: ${aliasDescriptor(alias, part.property)}`),
  );
  return aliases.length > 0
    ? `Object.defineProperties(${object}, { ${aliases.join(', ')} })`
    : object;
}
