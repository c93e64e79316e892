import { getOrInsert } from '../support/memoize.js';
import { placeBindings } from './place-bindings.js';
import { isSql, type Sql, type SqlVariable } from './sql.js';

/** A name that no column has. */
export const variableName = (number: number): string => `_v${number}`;

/** Whether a variable could hide a column of this name. */
export const isVariableName = (name: string): boolean => /^_v\d+$/i.test(name);

/** The text of an expression, whose length is linear in the number of distinct pieces. */
export function render(root: Sql): string {
  const bindings = placeBindings(root);
  const bound = new Set([...bindings.values()].flat());
  const names = new Map<Sql | SqlVariable, string>();
  const nameOf = (key: Sql | SqlVariable): string =>
    getOrInsert(names, key, () => variableName(names.size + 1));

  const write = (node: Sql): string => {
    const lets = (bindings.get(node) ?? []).map(piece => openLet(write(piece), nameOf(piece)));
    const body = node.parts.map((part, index) => {
      if (typeof part === 'string') return part;
      if (!isSql(part) || (bound.has(part) && !node.sealed)) return nameOf(part);
      const text = node.sealed ? render(part) : write(part);
      return part.loose && !standsAlone(node, index) ? `(${text})` : text;
    });
    return lets.join('') + body.join('') + ')'.repeat(lets.length);
  };
  return write(root);
}

/**
 * SQL has no `let`, but a fold that keeps its first value hands that value to its last lambda.
 * With `transform(array(value), …)[0]`, Spark's analysis takes twice as long for each one nested.
 */
function openLet(value: string, name: string): string {
  return `aggregate(array(0), ${value}, (${name}, _) -> ${name}, ${name} -> `;
}

/** Whether the text on both sides of a part already sets it apart, as in `f(a + b, c)`. */
function standsAlone({ parts, loose }: Sql, index: number): boolean {
  const before = parts[index - 1] ?? '';
  const after = parts[index + 1] ?? '';
  if (typeof before !== 'string' || typeof after !== 'string') return false;
  if (before === '' && after === '') return loose && parts.every((p, i) => i === index || p === '');
  const isLast = after === '' && index >= parts.length - 2;
  return (
    /([([]|, |\b(WHEN|THEN|ELSE) |-> )$/.test(before) &&
    (/^([)\],]| (WHEN|THEN|ELSE|END|AS)\b)/.test(after) || (isLast && before.endsWith('-> ')))
  );
}
