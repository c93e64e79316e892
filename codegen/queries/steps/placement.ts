import { leavesOf } from '../../expressions/translate/shape.js';
import { callSql } from '../../sql/sql.js';
import type { Host } from '../plan/host.js';
import type { RepartitionPlan } from '../plan/plan.js';
import { ColumnNames, isColumn } from '../relation/column.js';
import { materialize, relationOf, type Relation } from '../relation/relation.js';
import { extend } from '../relation/select.js';
import type { Select, Sort } from '../relation/table.js';
import { applyLambdas } from './node-stage.js';

/** Rows that had an order keep it within each partition, so `coalesce(1)` writes one sorted file. */
export async function repartition(
  input: Relation,
  plan: RepartitionPlan,
  host: Host,
  { isCached = false } = {},
): Promise<Relation> {
  const { relation, values } = await applyLambdas(input, plan.key ? [plan.key] : [], host);
  const rows = materialize(relation, values.flatMap(leavesOf));
  const hint = callSql(plan.kind.toUpperCase(), [plan.partitions, ...rows.extras]);
  const placed = extend(rows, new Map(), { hint });
  const orderBy = rows.order.flatMap(({ value: { sql }, descending }) =>
    isColumn(sql) ? [{ column: sql, descending }] : [],
  );
  if (orderBy.length === 0) return relationOf(placed, rows.row);
  return relationOf((isCached ? sortedByCopies : sorted)(placed, orderBy), rows.row);
}

function sorted(from: Select, orderBy: readonly Sort[]): Select {
  return extend({ from, where: [] }, new Map(), { orderBy, withinPartitions: true });
}

/**
 * Spark remembers the order of cached rows, and fails with "key not found" when it inlines a CTE
 * that reads them (SPARK-59009). It remembers no order by columns that the cache leaves out.
 */
function sortedByCopies(from: Select, orderBy: readonly Sort[]): Select {
  const names = new ColumnNames(from.columns);
  const copies = orderBy.map(({ column, descending }) => ({
    original: column,
    column: names.add('sort_key', column),
    descending,
  }));
  const values = new Map(copies.map(({ column, original }) => [column, original]));
  return extend({ from, where: [] }, values, { orderBy: copies, withinPartitions: true });
}
