import { TypesparkError, type ErrorSite } from '../errors/typespark-error.js';
import { looseName } from './naming.js';

interface Named {
  readonly name: string;
  readonly property: string;
}

const MOST_SUGGESTIONS = 5;

/** The field that a property means: an exact match, or else the only one spelled like it. */
export function findField<F extends Named>(
  fields: readonly F[],
  property: string,
  site?: ErrorSite,
): F | undefined {
  const exact =
    fields.find(field => field.property === property) ??
    fields.find(field => field.name === property);
  if (exact) return exact;

  const wanted = looseName(property);
  const alike = fields.filter(field => looseName(field.name) === wanted);
  if (alike.length > 1) {
    throw new TypesparkError(
      'AMBIGUOUS_COLUMN',
      `\`${property}\` could mean ${quoteAll(alike.map(field => field.name)).join(' or ')}. ` +
        'Use the exact name of one.',
      { site },
    );
  }
  return alike[0];
}

/** A sentence that names the fields nearest to a property that was not found. */
export function suggestFields(fields: readonly Named[], property: string): string {
  if (fields.length === 0) return 'It has no columns.';
  const wanted = looseName(property);
  const ranked = fields
    .map(field => ({ field, distance: editDistance(wanted, looseName(field.property)) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_SUGGESTIONS);
  const close = ranked.filter(({ distance }) => distance <= Math.max(1, wanted.length / 3));
  const names = quoteAll((close.length > 0 ? close : ranked).map(({ field }) => field.property));
  return close.length > 0
    ? `Did you mean ${names.join(' or ')}?`
    : `The nearest are ${names.join(', ')}.`;
}

function quoteAll(names: readonly string[]): string[] {
  return names.map(name => `\`${name}\``);
}

/** How many letters must be added, dropped, replaced or swapped with their neighbour. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    rows.push(row);
    for (let j = 0; j < b.length; j++) {
      const replace = at(i, j) + (a[i] === b[j] ? 0 : 1);
      const swap = a[i] === b[j - 1] && a[i - 1] === b[j] ? at(i - 1, j - 1) + 1 : Infinity;
      row.push(Math.min(replace, swap, at(i, j + 1) + 1, at(i + 1, j) + 1));
    }
  }
  return at(a.length, b.length);
}
