import { leavesOf } from '../../expressions/translate/shape.js';
import { infix, raw, type Sql } from '../../sql/sql.js';
import type { Host } from '../plan/host.js';
import type { OrderPlan, Plan, SlicePlan } from '../plan/plan.js';
import { withoutSlice, type Relation, type SortKey } from '../relation/relation.js';
import type { Slice } from '../relation/table.js';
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
  return { ...relation, order: withoutRepeats([...first, ...keys, ...last]) };
}

/** Drops a sort key that repeats an earlier one. A loop that sorts in each round would pile them up. */
function withoutRepeats(keys: readonly SortKey[]): SortKey[] {
  const seen = new Set<Sql>();
  return keys.filter(({ value }) => !seen.has(value.sql) && seen.add(value.sql));
}

/** For `ORDER BY … LIMIT`, each task holds this many rows in memory. */
const MOST_IN_MEMORY = 1_000_000;

/** A run of `take` and `skip` as one slice of what comes before it. */
export function sliceOf(plan: Plan): { readonly input: Plan; readonly wanted: Slice } {
  const run: SlicePlan[] = [];
  let input = plan;
  for (; input.kind === 'take' || input.kind === 'skip'; input = input.input) run.push(input);
  const wanted = run.reduceRight(
    ({ offset, limit }, { kind, count }) =>
      kind === 'take'
        ? { offset, limit: Math.min(limit, count) }
        : { offset: offset + count, limit: Math.max(0, limit - count) },
    { offset: 0, limit: Infinity },
  );
  return { input, wanted };
}

export function slice(rows: Relation, wanted: Slice): Relation {
  const input = withoutSlice(rows);
  const end = wanted.offset + wanted.limit;
  if (wanted.offset === 0 && wanted.limit === Infinity) return input;
  if (input.order.length === 0 || end <= MOST_IN_MEMORY) return { ...input, slice: wanted };

  // `OFFSET` with no `LIMIT` drops rows after a shuffle, which need not keep their order.
  const { relation, number } = numbered(input, []);
  const upTo = end === Infinity ? [] : [infix`${number} <= ${raw(`${end}L`)}`];
  return { ...relation, where: [infix`${number} > ${raw(`${wanted.offset}L`)}`, ...upTo] };
}
