import type { Expression } from '../../expressions/ir/expression.js';
import { literal } from '../../expressions/primitives/scalar.js';
import { types } from '../../types/data-type.js';
import { ColumnNames, type Column } from '../relation/column.js';
import { withColumns, type Relation } from '../relation/relation.js';
import { extend, overSql } from '../relation/select.js';

/** The rows with a column that counts them from 1 in their order, anew for each key. */
export function numbered(
  rows: Relation,
  keys: readonly Expression[],
): { relation: Relation; number: Column } {
  // Spark numbers rows only in some order; any will do when there is none.
  const sorts =
    rows.order.length > 0 ? rows.order : [{ value: keys[0] ?? literal(0), descending: false }];
  const { relation, columns } = withColumns(rows, [...keys, ...sorts.map(({ value }) => value)]);
  const window = {
    partitionBy: columns.slice(0, keys.length),
    orderBy: columns.slice(keys.length).map((column, index) => ({
      column,
      descending: sorts[index]?.descending ?? false,
    })),
  };
  const number = new ColumnNames(relation.from.columns).add('row_number', {
    type: types.int,
    nullable: false,
  });
  const from = extend(relation, new Map([[number, overSql('row_number', [], window)]]), {
    windowed: true,
  });
  return { relation: { ...relation, from, where: [] }, number };
}
