import type { Host } from '../plan/host.js';
import type { RepartitionPlan } from '../plan/plan.js';
import { isColumn } from '../relation/column.js';
import { materialize, relationOf, type Relation } from '../relation/relation.js';
import { extend } from '../relation/select.js';
import { callSql } from '../sql/sql.js';
import { leavesOf } from '../translate/shape.js';
import { applyLambdas } from './node-stage.js';

/** Rows that had an order keep it within each partition, so `coalesce(1)` writes one sorted file. */
export async function repartition(
  input: Relation,
  plan: RepartitionPlan,
  host: Host,
): Promise<Relation> {
  const { relation, values } = await applyLambdas(input, plan.key ? [plan.key] : [], host);
  const rows = materialize(relation, values.flatMap(leavesOf));
  const hint = callSql(plan.kind.toUpperCase(), [plan.partitions, ...rows.extras]);
  const placed = extend(rows, new Map(), { hint });
  const orderBy = rows.order.flatMap(({ value: { sql }, descending }) =>
    isColumn(sql) ? [{ column: sql, descending }] : [],
  );
  const from =
    orderBy.length > 0
      ? extend({ from: placed, where: [] }, new Map(), { orderBy, withinPartitions: true })
      : placed;
  return relationOf(from, rows.row);
}
