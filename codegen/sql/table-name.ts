import { TypesparkError } from '../errors/typespark-error.js';
import { sqlIdentifier } from './escape.js';

const PART = /`((?:[^`]|``)+)`|([^.`]+)/g;
const WHOLE = new RegExp(`^(?:${PART.source})(?:\\.(?:${PART.source}))*$`);

/** The parts of `orders`, `sales.orders` or ``sales.`odd.name` ``. */
export function parseTableName(name: string): string[] {
  if (typeof name !== 'string' || !WHOLE.test(name)) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `${JSON.stringify(name)} is not a table name. Write \`table\` or \`database.table\`, ` +
        'with backticks around a part that holds a dot.',
    );
  }
  return [...name.matchAll(PART)].map(([whole, quoted]) => quoted?.replaceAll('``', '`') ?? whole);
}

/** The SQL for a table, given the parts of its name. */
export function sqlTableName(parts: readonly string[]): string {
  return parts.map(sqlIdentifier).join('.');
}
