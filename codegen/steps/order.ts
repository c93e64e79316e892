import type { Host } from '../plan/host.js';
import type { OrderPlan, Plan } from '../plan/plan.js';
import { materialize, type Relation } from '../relation/relation.js';
import type { Slice } from '../relation/table.js';
import { infix, raw } from '../sql/sql.js';
import { leavesOf } from '../translate/shape.js';
import { applyLambda } from './node-stage.js';
import { numbered } from './numbered.js';
import { requireComparable } from './require-comparable.js';

export async function order(input: Relation, plan: OrderPlan, host: Host): Promise<Relation> {
  const { relation, value } = await applyLambda(input, plan.key, host);
  requireComparable(value, plan.kind, plan.key);
  const keys = leavesOf(value).map(leaf => ({ value: leaf, descending: plan.descending }));
  const first = relation.order.filter(key => plan.kind === 'thenBy' && !key.breaksTies);
  const last = relation.order
    .filter(key => !first.includes(key))
    .map(key => ({ ...key, breaksTies: true as const }));
  return { ...relation, order: [...first, ...keys, ...last] };
}

/** For `ORDER BY … LIMIT`, each task holds this many rows in memory. */
const MOST_IN_MEMORY = 1_000_000;

/** A run of `take` and `skip` as one slice of what comes before it. */
export function sliceOf(plan: Plan): { readonly input: Plan; readonly wanted: Slice } {
  if (plan.kind !== 'take' && plan.kind !== 'skip') {
    return { input: plan, wanted: { offset: 0, limit: Infinity } };
  }
  const {
    input,
    wanted: { offset, limit },
  } = sliceOf(plan.input);
  const wanted =
    plan.kind === 'take'
      ? { offset, limit: Math.min(limit, plan.count) }
      : { offset: offset + plan.count, limit: Math.max(0, limit - plan.count) };
  return { input, wanted };
}

export function slice(rows: Relation, wanted: Slice): Relation {
  const input = rows.slice ? materialize(rows) : rows;
  const end = wanted.offset + wanted.limit;
  if (wanted.offset === 0 && wanted.limit === Infinity) return input;
  if (input.order.length === 0 || end <= MOST_IN_MEMORY) return { ...input, slice: wanted };

  // `OFFSET` with no `LIMIT` drops rows after a shuffle, which need not keep their order.
  const { relation, number } = numbered(input, []);
  const upTo = end === Infinity ? [] : [infix`${number} <= ${raw(`${end}L`)}`];
  return { ...relation, where: [infix`${number} > ${raw(`${wanted.offset}L`)}`, ...upTo] };
}
