import { isSql, type Sql } from '../../sql/sql.js';
import { memoize } from '../../support/memoize.js';
import type { Column } from './column.js';
import { nodeInput } from './node-input.js';
import type { From, NodeColumn, NodeTable, Select } from './table.js';

/** What a query needs of its tables. */
export interface Pruned {
  /** The columns of a `SELECT` that something reads. */
  readonly columnsOf: (select: Select) => readonly Column[];
  /** What a Node step keeps and runs, and the `SELECT` that feeds it. */
  readonly stepOf: (table: NodeTable) => PrunedStep;
}

export interface PrunedStep extends ReturnType<typeof nodeInput> {
  readonly kept: readonly Column[];
  readonly functions: readonly NodeColumn[];
}

/**
 * Finds the columns that are used. Spark does so too, but not through a Node step, where an unused
 * column would still be read from its file and an unused function would still be run.
 */
export function prune(root: Select, tables: readonly From[]): Pruned {
  const used = new Set<Sql>();
  const use = (...pieces: readonly Sql[]): void => {
    for (const piece of pieces) {
      if (used.has(piece)) continue;
      used.add(piece);
      for (const part of piece.parts) if (isSql(part)) use(part);
    }
  };

  const selected = new Map<Select, readonly Column[]>();
  const useSelect = (select: Select): void => {
    use(...(select.orderBy ?? []).map(sort => sort.column), ...(select.hint ? [select.hint] : []));
    const columns = select.columns.filter(column => select.distinct ?? used.has(column));
    selected.set(select, columns);
    use(...columns.map(column => select.values.get(column) ?? column));
    use(...select.where, ...(select.groupBy ?? []));
  };

  const stepOf = memoize((table: NodeTable): PrunedStep => {
    const kept = table.from.columns.filter(column => used.has(column));
    const functions = table.functions.filter(({ output }) => used.has(output));
    const inputs = functions.flatMap(each => each.inputs);
    return { kept, functions, ...nodeInput(table, kept, inputs) };
  });

  use(...root.columns);
  for (const table of tables.toReversed()) {
    switch (table.kind) {
      case 'select':
        useSelect(table);
        break;
      case 'node':
        use(...stepOf(table).select.columns);
        useSelect(stepOf(table).select);
        break;
      case 'set':
      case 'view':
        for (const input of table.inputs) use(...input.columns);
        break;
      case 'join':
        use(...table.on);
        break;
      case 'explode':
        use(table.array);
        break;
      case 'source':
    }
  }
  return { columnsOf: select => selected.get(select) ?? [], stepOf };
}
