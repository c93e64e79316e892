/**
 * How columns and properties are named after each other.
 *
 * @example
 * const naming: Naming = { toProperty: c => c.toLowerCase(), toColumn: p => p.toUpperCase() };
 */
export interface Naming {
  /** The property under which a column comes back. */
  readonly toProperty: (column: string) => string;
  /** The column under which a new property is written. */
  readonly toColumn: (property: string) => string;
}

/** Splits at punctuation and at changes of case: `parseHTTPUrl` is parse, HTTP, Url. */
function wordsOf(name: string): string[] {
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(word => word !== '')
    .map(word => word.toLowerCase());
}

function camelCase(name: string): string {
  if (/^\p{Ll}[\p{L}\p{N}]*$/u.test(name)) return name;
  const words = wordsOf(name).map((word, index) =>
    index === 0 ? word : word.replace(/^./u, first => first.toUpperCase()),
  );
  return words.join('') || name;
}

/** Only camelCase is rewritten: a quoted key such as `'Total ($)'` was spelled that way on purpose. */
function snakeCase(name: string): string {
  return /^\p{L}[\p{L}\p{N}]*$/u.test(name) ? wordsOf(name).join('_') : name;
}

export const namings = {
  snake_case: { toProperty: camelCase, toColumn: snakeCase },
  preserve: { toProperty: name => name, toColumn: name => name },
} as const satisfies Record<string, Naming>;

/** What is left of a name without its case and punctuation. Names that share it find each other. */
export function looseName(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}]+/gu, '').toLowerCase() || name;
}

/** The properties for these columns. Columns that would share a property keep their own names. */
export function propertiesFor(columns: readonly string[], naming: Naming): string[] {
  const wanted = columns.map(column => naming.toProperty(column));
  const counts = new Map<string, number>();
  for (const property of wanted) counts.set(property, (counts.get(property) ?? 0) + 1);
  const properties = wanted.map((property, index) =>
    counts.get(property) === 1 ? property : (columns[index] ?? property),
  );
  return distinctNames(properties, name => name);
}

/** The columns for these properties, distinct to Spark, which ignores case. */
export function columnsFor(properties: readonly string[], naming: Naming): string[] {
  return distinctNames(properties.map(property => naming.toColumn(property)));
}

/** The same fields, under names that are distinct to Spark. */
export function withDistinctNames<F extends { readonly name: string }>(fields: readonly F[]): F[] {
  const names = distinctNames(fields.map(field => field.name));
  return fields.map((field, index) => ({ ...field, name: names[index] ?? field.name }));
}

/** Numbers each name that repeats an earlier one: `id`, `id_2`. */
export function distinctNames(
  names: readonly string[],
  identity: (name: string) => string = name => name.toLowerCase(),
): string[] {
  const reserved = new Set(names.map(identity));
  const seen = new Set<string>();
  return names.map(name => {
    let candidate = name;
    if (seen.has(identity(name))) {
      for (let n = 2; reserved.has(identity(candidate)); n++) candidate = `${name}_${n}`;
      reserved.add(identity(candidate));
    }
    seen.add(identity(candidate));
    return candidate;
  });
}
