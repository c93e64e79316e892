import { types, type DataType, type Field } from '../../../codegen/types/data-type.js';
import { warn } from '../../support/warn.js';

const warned = new Set<string>();

/** If a lambda misspells one column, the row type may misspell others, which read as undefined. */
export function warnOfSpellings(fields: readonly Field[]): void {
  const found = fieldsIn(types.struct(fields))
    .flatMap(({ property, aliases = [] }) =>
      aliases.map(alias => `\`${property}\` for \`${alias}\``),
    )
    .filter(pair => !warned.has(pair));
  if (found.length === 0) return;
  for (const pair of found) warned.add(pair);
  warn(
    `These rows have ${[...new Set(found)].join(', ')}. They answer to the spellings that the ` +
      "query's lambdas use, but their copies do not, and any other spelling reads as undefined. " +
      'Spell the row type as the rows do, or name the properties with a `schema`.',
  );
}

function fieldsIn(type: DataType): Field[] {
  if (type.kind === 'array') return fieldsIn(type.element.type);
  if (type.kind === 'map') return [...fieldsIn(type.key), ...fieldsIn(type.value.type)];
  return type.kind === 'struct'
    ? type.fields.flatMap(field => [field, ...fieldsIn(field.type)])
    : [];
}
