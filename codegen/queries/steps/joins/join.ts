import type { Host } from '../../plan/host.js';
import type { JoinKeys, JoinPlan, SemiJoinPlan } from '../../plan/plan.js';
import type { Materialized, Relation } from '../../relation/relation.js';
import type { Join } from '../../relation/table.js';
import type { Both, JoinRule } from './sides.js';
import { asTables, equalKeys, joinOf, RULES, selectPairs, withKeys } from './sides.js';

export async function join(inputs: Both<Relation>, plan: JoinPlan, host: Host): Promise<Relation> {
  const { from, sides } = await pair(inputs, plan, RULES[plan.keeps], host);
  return selectPairs(
    { from },
    sides.map(side => side.row),
    plan.selector,
    host,
  );
}

export async function semiJoin(
  inputs: Both<Relation>,
  plan: SemiJoinPlan,
  host: Host,
): Promise<Relation> {
  const { from, sides } = await pair(inputs, plan, RULES[plan.kind], host);
  const [kept] = sides;
  return { ...kept, from: { ...from, columns: kept.from.columns } };
}

async function pair(
  inputs: Both<Relation>,
  keys: JoinKeys,
  rule: JoinRule,
  host: Host,
): Promise<{ from: Join; sides: Both<Materialized> }> {
  const [left, right] = asTables(await withKeys(inputs, keys, host), rule);
  const from = joinOf(left.from, rule.operator, right.from, equalKeys(left.extras, right.extras));
  return { from, sides: [left, right] };
}
