import { CUT, CUT_IN_PLACE, OPEN_VIEW, type DriverCall } from '../job/job.js';
import type { Pruned } from './prune.js';
import { findSharedTables } from './shared.js';
import { planShuffles } from './shuffles.js';
import { splitPlan } from './split.js';
import type { From, Lineage } from './table.js';

/** How a table is set apart from the tables that read it, as a view of its own. */
export interface Boundary {
  readonly open: DriverCall;
  /** Whether its rows go through a shuffle on their way to `open`. */
  readonly isShuffled: boolean;
  /** Whether Spark then sees its rows as a source, with no plan behind them. */
  readonly isCut: boolean;
}

/**
 * Decides where a query is divided: so that branches see the same rows, that Spark can plan it in
 * good time, and that its tasks stay small. It also gives the lineage of the rows to be `cached`.
 */
export function planBoundaries(
  tables: readonly From[],
  inline: ReadonlySet<From>,
  pruned: Pruned,
  cached: From | undefined,
): { boundaries: ReadonlyMap<From, Boundary>; lineage: Lineage | undefined } {
  const shared = findSharedTables(tables, inline, pruned);
  const { views, cuts } = splitPlan(tables, inline, shared);
  const { shuffled, restarted, lineage } = planShuffles(tables, cuts, cached);

  const boundaries = new Map<From, Boundary>();
  for (const table of new Set([...views, ...cuts, ...shuffled])) {
    const [isShuffled, isCut] = [shuffled.has(table), cuts.has(table) || restarted.has(table)];
    // Readers see the same rows only behind a shuffle. A cut has one already, unless the user
    // repartitioned or sorted it.
    const cut = shared.has(table) && !isShuffled ? CUT_IN_PLACE : CUT;
    boundaries.set(table, { open: isCut ? cut : OPEN_VIEW, isShuffled, isCut });
  }
  return { boundaries, lineage };
}
