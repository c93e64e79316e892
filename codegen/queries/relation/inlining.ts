import { isSql, type Sql } from '../../sql/sql.js';
import { memoize } from '../../support/memoize.js';
import type { Boundary } from './boundaries.js';
import { isColumn, type Column } from './column.js';
import type { Pruned } from './prune.js';
import type { From, Select } from './table.js';

/**
 * To push a filter down, Spark replaces each column in it with the expression that computes it, and
 * so on at each step. Where every step uses its input twice, the filter doubles with each.
 */
const LARGEST_INLINED = 500;
const MOST_STEPS_INLINED = 16;

/**
 * Spark remembers each condition and each computed value as a constraint, and keeps one copy of that
 * for every combination of its columns' old and new names.
 */
const MOST_COLUMNS_CONSTRAINED = 10;

/** The parts of a `SELECT` that Spark's optimiser must not see into. */
export interface Opaque {
  readonly columns: readonly Column[];
  readonly conditions: readonly Sql[];
}

/** An expression as it would be with every computed column in it replaced. */
interface Inlined {
  /** Its pieces, each as often as it is used. */
  readonly size: number;
  /** How many steps' expressions it holds. */
  readonly steps: number;
  /** The columns that it then reads, up to one more than is allowed. */
  readonly reads: ReadonlySet<Column>;
}

/** The columns of a table that Spark could replace with an expression. */
type Computed = ReadonlyMap<Column, Inlined>;

/** Finds the expressions on which Spark's optimiser would take time exponential in their size. */
export function findOpaque(
  tables: readonly From[],
  boundaries: ReadonlyMap<From, Boundary>,
  { columnsOf, stepOf }: Pruned,
): ReadonlyMap<Select, Opaque> {
  const opaque = new Map<Select, Opaque>();
  const computed = new Map<From, Computed>();
  const computedIn = (table: From): Computed => computed.get(table) ?? new Map();

  const visitSelect = (select: Select): Computed => {
    const inline = inliner(computedIn(select.from));
    const values = columnsOf(select).map(column => ({
      column,
      value: select.values.get(column) ?? column,
    }));
    const passesMany =
      values.filter(({ value }) => isColumn(value)).length > MOST_COLUMNS_CONSTRAINED;
    const own = new Map<Column, Inlined>();
    const columns: Column[] = [];
    for (const { column, value } of values) {
      if (isColumn(value)) {
        if (inline(value).steps > 0) own.set(column, inline(value));
      } else if (!select.groupBy && !select.windowed) {
        const { size, steps, reads } = inline(value);
        const isLarge = steps >= MOST_STEPS_INLINED || (steps > 0 && size > LARGEST_INLINED);
        if (isLarge || (passesMany && isWide(inline(value)))) columns.push(column);
        else own.set(column, { size, steps: steps + 1, reads });
      }
    }
    const conditions = select.where.filter(condition => isWide(inline(condition)));
    opaque.set(select, { columns, conditions });
    return own;
  };

  const visit = (table: From): Computed => {
    switch (table.kind) {
      case 'select':
        return visitSelect(table);
      case 'node': {
        // With no function left to run, it is an ordinary `SELECT`.
        const { functions, select } = stepOf(table);
        return functions.length === 0 ? visitSelect(select) : new Map();
      }
      case 'join':
        return new Map([...computedIn(table.left), ...computedIn(table.right)]);
      case 'set':
        // Of the entries for one column, the last and so the largest stays.
        return new Map(
          table.inputs
            .flatMap(input => [...computedIn(input)])
            .sort((a, b) => a[1].size - b[1].size),
        );
      case 'explode':
        return computedIn(table.input);
      case 'source':
      case 'view':
        return new Map();
    }
  };

  for (const table of tables) {
    const columns = visit(table);
    if (!boundaries.get(table)?.isCut) computed.set(table, columns);
  }
  return opaque;
}

const isWide = ({ reads }: Inlined): boolean => reads.size > MOST_COLUMNS_CONSTRAINED;

function inliner(computed: Computed): (piece: Sql) => Inlined {
  const combine = (piece: Sql): Inlined => {
    if (isColumn(piece))
      return computed.get(piece) ?? { size: 1, steps: 0, reads: new Set([piece]) };
    const reads = new Set<Column>();
    let [size, steps] = [1, 0];
    for (const part of piece.parts.filter(isSql).map(inline)) {
      size += part.size;
      steps = Math.max(steps, part.steps);
      for (const column of part.reads)
        if (reads.size <= MOST_COLUMNS_CONSTRAINED) reads.add(column);
    }
    return { size, steps, reads };
  };
  const inline: (piece: Sql) => Inlined = memoize(combine);
  return inline;
}
