import { inspect } from 'node:util';
import type { CompiledQuery } from '../../../codegen/queries/job/job.js';
import { jsTypeOf } from '../../../codegen/types/data-type.js';

const WIDEST_CELL = 60;

/** Rows as a plain text table, with numbers to the right. */
export function formatTable(
  rows: readonly unknown[],
  { fields, scalar }: Pick<CompiledQuery, 'fields' | 'scalar'>,
): string {
  const columns = fields.map(({ property, type }) => {
    const values = rows.map(row => (scalar ? row : (row as Record<string, unknown>)[property]));
    const cells = [property, ...values].map(cellText);
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const isNumber = jsTypeOf(type) === 'number' || type.kind === 'bigint';
    const padded = cells.map(cell => (isNumber ? cell.padStart(width) : cell.padEnd(width)));
    return padded.toSpliced(1, 0, '-'.repeat(width));
  });
  return Array.from({ length: rows.length + 2 }, (_, line) =>
    columns
      .map(cells => cells[line])
      .join('  ')
      .trimEnd(),
  ).join('\n');
}

function cellText(value: unknown): string {
  // Quoting text with control characters keeps data from moving the terminal's cursor.
  const isPlain = typeof value === 'string' && !/\p{Cc}/u.test(value);
  const text = isPlain ? value : inspect(value, { breakLength: Infinity, compact: true, depth: 4 });
  return text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1).toWellFormed()}…` : text;
}
