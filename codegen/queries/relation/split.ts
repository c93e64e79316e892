import { countReaders, inputsOf } from './graph.js';
import type { From } from './table.js';

/**
 * Spark resolves one level of a statement in each pass over all of it, so many CTEs cost their
 * number squared. A view is resolved once, and the optimiser still sees through it.
 */
const MOST_CTES = 24;

/**
 * Spark copies a table's plan to each place that reads it, which doubles the plan in each round of
 * a loop. A plan of up to this many tables is left to be copied, since each copy then gets its
 * reader's filters pushed into it.
 */
const MOST_COPIED = 24;

/**
 * The optimiser recurses over a plan, and runs again after each shuffle. Filters are not pushed
 * through a cut, so this is far deeper than a query that was written by hand.
 */
const MOST_DEPTH = 320;

/** How much deeper than a plain `SELECT` a step with a shuffle or a function counts. */
const HEAVY = 6;

/** Where a query that is too large for Spark to plan at once is divided. */
export interface Split {
  /** Tables that are analysed by themselves. */
  readonly views: ReadonlySet<From>;
  /** Tables that are planned by themselves, and which Spark then sees as a source. */
  readonly cuts: ReadonlySet<From>;
}

interface Cost {
  /** The tables in its plan, each as often as it is read. */
  readonly size: number;
  readonly depth: number;
  /** The CTEs that a statement needs in order to read it. */
  readonly ctes: number;
}

/** The cost of a table that Spark sees as a source, for which none is recorded. */
const SOURCE: Cost = { size: 1, depth: 0, ctes: 0 };

/** Divides a query so that Spark's work on it grows in line with its steps, given some `required` cuts. */
export function splitPlan(
  tables: readonly From[],
  inline: ReadonlySet<From>,
  required: ReadonlySet<From>,
): Split {
  const readers = countReaders(tables, inline);
  const [views, cuts] = [new Set<From>(), new Set<From>()];
  const costs = new Map<From, Cost>();
  const costOf = (table: From): Cost => costs.get(table) ?? SOURCE;

  const endStatementAt = (table: From): void => {
    if (costOf(table).ctes === 0) return;
    if (inline.has(table)) inputsOf(table).forEach(endStatementAt);
    else views.add(table);
    costs.set(table, { ...costOf(table), ctes: 0 });
  };

  for (const table of tables) {
    const inputs = inputsOf(table);
    const total = (key: keyof Cost): number =>
      inputs.reduce((sum, input) => sum + costOf(input)[key], 0);
    if (total('ctes') >= MOST_CTES) inputs.forEach(endStatementAt);

    const size = 1 + total('size');
    const below = inputs.reduce((most, input) => Math.max(most, costOf(input).depth), 0);
    const depth = below + depthOf(table);
    const isCopied = (readers.get(table) ?? 0) > 1;
    const isSource = table.kind === 'view' && table.cuts;
    const isTooLarge = depth > MOST_DEPTH || (isCopied && size > MOST_COPIED);
    if (required.has(table) || (isTooLarge && !isSource && !inline.has(table))) {
      cuts.add(table);
    } else if (!isSource) {
      const ctes = isView(table) ? 0 : total('ctes') + (inline.has(table) ? 0 : 1);
      costs.set(table, { size, depth, ctes });
    }
  }
  return { views, cuts };
}

function depthOf(table: From): number {
  if (table.kind === 'source') return 0;
  if (table.kind !== 'select') return HEAVY;
  const regroups = table.groupBy ?? table.distinct ?? table.slice ?? table.hint ?? table.windowed;
  return (regroups ? HEAVY : 1) + table.where.length;
}

function isView(table: From): boolean {
  if (table.kind === 'source') return !('query' in table.source.from);
  return table.kind === 'view' || table.kind === 'node';
}
