import { TypesparkError, type ErrorSite } from '../../../errors/typespark-error.js';
import type { Expression } from '../../../expressions/ir/expression.js';
import { someSql } from '../../../expressions/primitives/build.js';
import { mapLeaves } from '../../../expressions/translate/shape.js';
import type { Data } from '../../../expressions/translate/value.js';
import type { LambdaContext } from '../../../node-steps/cutting/lambda-context.js';
import { onlyWhere } from '../../../node-steps/handoff/guarded.js';
import { isSql, type Sql } from '../../../sql/sql.js';
import { isColumn, readColumn, type Column } from '../../relation/column.js';
import type { Relation } from '../../relation/relation.js';
import type { NodeStage } from '../node-stage.js';
import type { Rows } from './rows.js';

interface Options extends Pick<Rows, 'compute' | 'position' | 'mayBeEmpty'> {
  readonly newStage: () => NodeStage;
  readonly site: ErrorSite;
}

/**
 * The rows of a group or window. Spark applies the function in `g.sum(f)` to each row before there
 * is any aggregate or current row, so it may read only its own row and the `keys`, which all share.
 * `apply` gives the rows the columns that such functions need from Node.
 */
export function rowsOf(
  row: Data,
  keys: readonly Column[],
  { newStage, site, ...rest }: Options,
): Rows & { readonly apply: (rows: Relation) => Relation } {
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
        "key of a subtotal, the window's current row or the item of an enclosing callback. Put what " +
        'it needs on each row first, with `withWindow` or a join.',
      { site },
    );
  };

  // A function that runs only where another's result is true needs a later trip to Node.
  const stages: { readonly stage: NodeStage; readonly results: Set<Sql> }[] = [];
  const contextFor = (filter?: Expression): LambdaContext => {
    const depth =
      1 +
      stages.findLastIndex(
        ({ results }) => filter && someSql(filter.sql, piece => results.has(piece)),
      );
    const { stage, results } = (stages[depth] ??= { stage: newStage(), results: new Set<Sql>() });
    const guard = filter && onlyWhere(filter);
    const { userSql } = stage.translation;
    const once = (value: Expression): Expression => allow(userSql.once(check(value)));
    return {
      translation: { ...stage.translation, userSql: { ...userSql, once } },
      toNode: handoff => {
        const checked = { ...handoff, inputs: handoff.inputs.map(check) };
        return mapLeaves(stage.toNode(guard?.(checked) ?? checked), result => {
          results.add(result.sql);
          return allow(result);
        });
      },
    };
  };

  return {
    ...rest,
    // The same columns under new identities, to tell them from those of the current row.
    row: mapLeaves(row, leaf => {
      const { sql } = leaf;
      if (!isColumn(sql)) return allow(leaf);
      return allow({ ...readColumn({ ...sql, parts: [sql] }, leaf), column: leaf.column });
    }),
    contextFor,
    check,
    apply: rows => stages.reduce((below, { stage }) => stage.apply(below), rows),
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
