import type { Expression } from '../../../expressions/ir/expression.js';
import {
  leavesOf,
  mapLeaves,
  tupleShape,
  withIntegers,
} from '../../../expressions/translate/shape.js';
import type { Sql } from '../../../sql/sql.js';
import type { Host } from '../../plan/host.js';
import type { GroupPlan } from '../../plan/plan.js';
import type { Column } from '../../relation/column.js';
import { ColumnNames, computedColumns, isColumn, readColumn } from '../../relation/column.js';
import type { Relation } from '../../relation/relation.js';
import { asRow, materialize, relationOf, withColumns } from '../../relation/relation.js';
import { selectOf } from '../../relation/select.js';
import type { From } from '../../relation/table.js';
import type { Aggregated } from './aggregates.js';
import { shouldCountApart, withDistinctCounts, type DistinctCounts } from './distinct-counts.js';
import { groupHandle } from './handles.js';
import { applyLambdas, withSampledTypes } from '../node-stage.js';
import { rowsOf } from './rows-of.js';

export async function group(input: Relation, plan: GroupPlan, host: Host): Promise<Relation> {
  const keyed = await applyLambdas(input, plan.key ? [plan.key] : [], host);
  const key = withIntegers(keyed.values[0] ?? tupleShape([]));
  const leaves = leavesOf(key);
  const { relation: rows, columns: groupBy } = withColumns(
    { ...keyed.relation, order: [] },
    leaves,
  );

  const keyColumns = new Map(leaves.map((leaf, index) => [leaf, groupBy[index]]));
  const groupKey = mapLeaves(key, leaf => {
    const source = keyColumns.get(leaf);
    return source ? { ...readColumn(source, leaf), column: leaf.column } : leaf;
  });

  return withSampledTypes(host, newStage => {
    const names = new ColumnNames(groupBy);
    const aggregates = computedColumns(names);
    const distinctCounts = new Map<Column, Expression>();
    const compute = (aggregate: Aggregated, name: string): Expression => {
      const result = aggregates.compute(aggregate, name);
      if (aggregate.distinctOf && isColumn(result.sql)) {
        distinctCounts.set(result.sql, aggregate.distinctOf);
      }
      return result;
    };
    const perRow = newStage(new ColumnNames(rows.from.columns));
    const perGroup = newStage(names);
    const members = rowsOf(rows.row, groupBy, { stage: perRow, compute, site: plan.selector });
    const row = asRow(perGroup.translate(plan.selector, groupHandle(groupKey, members)));
    const groups = groupsOf(perRow.apply(rows), groupBy, aggregates.values, distinctCounts);
    // This gives each aggregate the name of its property.
    return materialize(perGroup.apply(relationOf(groups, row)));
  });
}

function groupsOf(
  rows: Relation,
  groupBy: readonly Column[],
  aggregates: ReadonlyMap<Column, Sql>,
  counts: DistinctCounts,
): From {
  const columns = new Map([...groupBy.map(column => [column, column] as const), ...aggregates]);
  if (!shouldCountApart(rows, groupBy, counts)) return selectOf(rows, columns, { groupBy });
  for (const column of counts.keys()) columns.delete(column);
  return withDistinctCounts(selectOf(rows, columns, { groupBy }), rows, counts);
}
