/** The two sides of a merge, and the check that no row of the table has two partners. */
import { expression, type Expression } from '../../expressions/ir/expression.js';
import { caseSql } from '../../expressions/primitives/build.js';
import { failure } from '../../expressions/primitives/failure.js';
import { infix, raw, type Sql } from '../../sql/sql.js';
import { types } from '../../types/data-type.js';
import { ColumnNames, isColumn, type Column } from '../relation/column.js';
import type { Materialized } from '../relation/relation.js';
import { extend, overSql } from '../relation/select.js';

const SHARED_KEY = failure(
  'MORE_THAN_ONE_ROW',
  'Two source rows have the same key, so it is not clear which should win, and nothing was changed. Keep one for each key first, as `orderByDescending(…).distinctBy(key)` does.',
);

export interface Counted extends Materialized {
  /** Fails on a row whose key another row has too, and is otherwise the given condition. */
  readonly unlessShared: (condition: Sql) => Expression;
}

/**
 * A source whose rows know how many share their key, which is its `extras`. Delta and Iceberg each
 * let some such rows pass, and an upsert would insert them all, so for that any are an error.
 */
export function counted(
  source: Materialized,
  besides: readonly Column[],
  isUpsert: boolean,
): Counted {
  const copies = new ColumnNames([...besides, ...source.from.columns]).add('copies', {
    type: types.long,
    nullable: false,
  });
  const partitionBy = source.extras.map(({ sql }) => sql).filter(isColumn);
  const count = overSql('count', [raw('*')], { partitionBy, orderBy: [] });
  const all = extend(source, new Map([[copies, count]]), { windowed: true });
  const checked = (condition: Sql): Sql => caseSql([[infix`${copies} > 1`, SHARED_KEY]], condition);
  const from = isUpsert ? extend({ from: all, where: [checked(raw('true'))] }, new Map()) : all;
  const unlessShared = (condition: Sql): Expression =>
    expression(isUpsert ? condition : checked(condition), types.boolean, true);
  return { ...source, from, unlessShared };
}
