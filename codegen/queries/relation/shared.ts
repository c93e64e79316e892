import { countReaders, inputsOf } from './graph.js';
import type { Pruned } from './prune.js';
import type { From } from './table.js';

/**
 * The tables whose rows must be computed once for all their readers. Spark computes a table anew for
 * each, and a sample may take other rows each time, or a function give other results.
 */
export function findSharedTables(
  tables: readonly From[],
  inline: ReadonlySet<From>,
  { stepOf }: Pruned,
): ReadonlySet<From> {
  const readers = countReaders(tables, inline, table =>
    table.kind === 'view' && table.rereads ? 2 : 1,
  );
  const [shared, varying] = [new Set<From>(), new Set<From>()];
  for (const table of tables) {
    const isCached = table.kind === 'view' && table.persists;
    const varies =
      table.kind === 'node'
        ? stepOf(table).functions.length > 0
        : table.kind === 'select' && table.varies;
    if (isCached || !(varies || inputsOf(table).some(input => varying.has(input)))) continue;
    const isCopied = !inline.has(table) && (readers.get(table) ?? 0) > 1;
    (isCopied ? shared : varying).add(table);
  }
  return shared;
}
