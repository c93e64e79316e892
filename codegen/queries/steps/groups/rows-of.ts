import { TypesparkError, type ErrorSite } from '../../../errors/typespark-error.js';
import type { Expression } from '../../../expressions/ir/expression.js';
import { mapLeaves } from '../../../expressions/translate/shape.js';
import type { Data } from '../../../expressions/translate/value.js';
import { isSql, type Sql } from '../../../sql/sql.js';
import { isColumn, readColumn, type Column } from '../../relation/column.js';
import type { Rows } from './handles.js';
import type { NodeStage } from '../node-stage.js';

/**
 * The rows of a group or window. Spark applies the function in `g.sum(f)` to each row before there
 * is any aggregate or current row, so it may read only its own row and the `keys`, which all share.
 */
export function rowsOf(
  row: Data,
  keys: readonly Column[],
  { stage, compute, site }: { stage: NodeStage; compute: Rows['compute']; site: ErrorSite },
): Rows {
  const readable = new Set<Sql>(keys);
  const allow = (value: Expression): Expression => {
    readable.add(value.sql);
    return value;
  };
  const check = (value: Expression): Expression => {
    if (readsOnly(value.sql, readable)) return value;
    throw new TypesparkError(
      'INVALID_QUERY',
      'The function in an aggregate sees one row at a time. It cannot read another aggregate, the ' +
        "window's current row or the item of an enclosing callback. Put what it needs on each row " +
        'first, with `withWindow` or a join.',
      { site },
    );
  };
  return {
    // The same columns under new identities, to tell them from those of the current row.
    row: mapLeaves(row, leaf => {
      const { sql } = leaf;
      if (!isColumn(sql)) return allow(leaf);
      return allow({ ...readColumn({ ...sql, parts: [sql] }, leaf), column: leaf.column });
    }),
    context: {
      translation: stage.translation,
      toNode: handoff =>
        mapLeaves(stage.toNode({ ...handoff, inputs: handoff.inputs.map(check) }), allow),
    },
    check,
    compute,
  };
}

function readsOnly(root: Sql, readable: ReadonlySet<Sql>): boolean {
  const pieces = new Set([root]);
  const [used, declared] = [new Set<unknown>(), new Set<unknown>()];
  for (const piece of pieces) {
    if (readable.has(piece)) continue;
    if (isColumn(piece)) return false;
    for (const part of piece.parts) {
      if (isSql(part)) pieces.add(part);
      else if (typeof part !== 'string') (piece.parts.length > 1 ? declared : used).add(part);
    }
  }
  return [...used].every(variable => declared.has(variable));
}
