import type { Expression } from '../../../expressions/ir/expression.js';
import { tupleShape, withIntegers } from '../../../expressions/translate/shape.js';
import type { Sql } from '../../../sql/sql.js';
import type { Host } from '../../plan/host.js';
import type { GroupPlan } from '../../plan/plan.js';
import type { Column } from '../../relation/column.js';
import { ColumnNames, computedColumns, isColumn, readColumn } from '../../relation/column.js';
import { asRow, materialize, relationOf, type Relation } from '../../relation/relation.js';
import { selectOf } from '../../relation/select.js';
import type { From } from '../../relation/table.js';
import { applyLambdas, withSampledTypes } from '../node-stage.js';
import { numbered } from '../numbered.js';
import type { Aggregated } from './aggregates.js';
import { shouldCountApart, withDistinctCounts, type DistinctCounts } from './distinct-counts.js';
import { groupHandle } from './handles.js';
import { keyed, type Keyed } from './keys.js';
import { rowsOf } from './rows-of.js';

export async function group(input: Relation, plan: GroupPlan, host: Host): Promise<Relation> {
  const { relation, values } = await applyLambdas(input, plan.key ? [plan.key] : [], host);
  const keys = keyed(relation, withIntegers(values[0] ?? tupleShape([])), plan);
  const { rows, groupBy, shared } = keys;
  const placed =
    rows.order.length > 0
      ? numbered(
          rows,
          shared.map(key => readColumn(key)),
        )
      : undefined;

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
    // Numbering the rows takes a sort, which few aggregates need.
    let source = rows;
    const position =
      placed &&
      ((): Expression => {
        source = placed.relation;
        return readColumn(placed.number);
      });
    const rowNames = new ColumnNames((placed?.relation ?? rows).from.columns);
    const members = rowsOf(rows.row, shared, {
      newStage: () => newStage(rowNames),
      compute,
      position,
      mayBeEmpty: !plan.key,
      site: plan.selector,
    });
    const perGroup = newStage(names);
    const row = asRow(perGroup.translate(plan.selector, groupHandle(keys.data(compute), members)));
    const groups = groupsOf(members.apply(source), keys, aggregates.values, distinctCounts);
    // This gives each aggregate the name of its property.
    return materialize(perGroup.apply(relationOf(groups, row)));
  });
}

function groupsOf(
  rows: Relation,
  { groupBy, subtotals }: Keyed,
  aggregates: ReadonlyMap<Column, Sql>,
  counts: DistinctCounts,
): From {
  const columns = new Map([...groupBy.map(column => [column, column] as const), ...aggregates]);
  if (subtotals ?? !shouldCountApart(rows, groupBy, counts)) {
    return selectOf(rows, columns, { groupBy, subtotals });
  }
  for (const column of counts.keys()) columns.delete(column);
  return withDistinctCounts(selectOf(rows, columns, { groupBy }), rows, counts);
}
