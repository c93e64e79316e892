import type { TextRange } from '../../../errors/typespark-error.js';
import { filterSql } from '../../../expressions/primitives/logic.js';
import { tupleShape } from '../../../expressions/translate/shape.js';
import type { Conditions } from '../../../node-steps/cutting/cut-predicate.js';
import type { LambdaContext } from '../../../node-steps/cutting/lambda-context.js';
import { translatePredicate } from '../../../node-steps/cutting/translate-lambda.js';
import { keysOfEquality } from '../../../node-steps/handoff/equality-keys.js';
import { infix, raw, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Host } from '../../plan/host.js';
import type { JoinOnPlan } from '../../plan/plan.js';
import { ColumnNames, type Column } from '../../relation/column.js';
import { relationOf, type Materialized, type Relation } from '../../relation/relation.js';
import { extend } from '../../relation/select.js';
import type { Select } from '../../relation/table.js';
import { withSampledTypes } from '../node-stage.js';
import { withConditions } from '../rows.js';
import type { Both, JoinRule } from './sides.js';
import { asTables, equalKeys, joinOf, RULES, selectPairs, withKeys } from './sides.js';

/** Spark finds the equalities among the conditions of a join by itself, and hashes on those. */
export async function joinOn(
  inputs: Both<Relation>,
  plan: JoinOnPlan,
  host: Host,
): Promise<Relation> {
  const rule = RULES[plan.keeps];
  const plain = asTables(
    [
      { rows: inputs[0], keys: [] },
      { rows: inputs[1], keys: [] },
    ],
    rule,
  );
  const { on, inNode } = await tryInSql(plain, plan, host);
  if (on) {
    const from = joinOf(plain[0].from, rule.operator, plain[1].from, on);
    return selectPairs(
      { from },
      plain.map(side => side.row),
      plan.selector,
      host,
    );
  }

  const keys = keysOfEquality(plan.condition, inNode);
  const sides = keys ? asTables(await withKeys(inputs, keys, host), rule) : plain;
  const pairs =
    plan.keeps === 'inner'
      ? await matches(sides, plan, host)
      : await withUnmatched(sides, rule, each => matches(each, plan, host));
  return selectPairs(
    pairs,
    sides.map(side => side.row),
    plan.selector,
    host,
  );
}

/** The condition as an `ON` clause, or else the stretch of its source that must run in Node. */
function tryInSql(
  sides: Both<Materialized>,
  plan: JoinOnPlan,
  host: Host,
): Promise<{ on?: readonly Sql[]; inNode?: TextRange | undefined }> {
  return withSampledTypes(host, newStage => {
    const stage = newStage(namesBeside(sides));
    let inNode: TextRange | undefined;
    const { inSql } = conditionsOf(sides, plan, {
      translation: stage.translation,
      toNode: handoff => {
        inNode = handoff.lambda === plan.condition ? handoff.range : undefined;
        return stage.toNode(handoff);
      },
    });
    return stage.isEmpty ? { on: withConditions([], inSql) } : { inNode };
  });
}

/** The pairs for which a condition holds that is not plain SQL. */
function matches(sides: Both<Materialized>, plan: JoinOnPlan, host: Host): Promise<Relation> {
  const [left, right] = sides;
  return withSampledTypes(host, newStage => {
    const stage = newStage(namesBeside(sides));
    const { inSql, inNode } = conditionsOf(sides, plan, stage);
    // Spark moves these conditions into an inner join.
    const from = joinOf(left.from, 'JOIN', right.from, equalKeys(left.extras, right.extras));
    const pairs = stage.apply({
      ...relationOf(from, tupleShape([])),
      where: withConditions([], inSql),
    });
    return inNode ? { ...pairs, where: [filterSql(inNode)] } : pairs;
  });
}

/** Numbers the rows of each side, finds the numbers that match, and joins both sides to those. */
async function withUnmatched(
  sides: Both<Materialized>,
  { operator, optional }: JoinRule,
  match: (sides: Both<Materialized>) => Promise<Relation>,
): Promise<Pick<Relation, 'from'>> {
  const names = namesBeside(sides);
  const idColumn = (): Column => names.add('row_id', { type: types.long, nullable: true });
  const identified = (side: Materialized): Materialized & { id: Column; matched: Column } => {
    const id = idColumn();
    const from = extend(side, new Map([[id, raw('monotonically_increasing_id()')]]), {
      varies: true,
    });
    return { ...side, from, id, matched: idColumn() };
  };
  const [left, right] = [identified(sides[0]), identified(sides[1])];
  const { from, where } = await match([left, right]);
  const values = new Map([left, right].map(({ id, matched }) => [matched, id]));
  const ids: Select = { kind: 'select', from, where, values, columns: [...values.keys()] };

  const first = joinOf(left.from, optional[1] ? 'LEFT JOIN' : 'JOIN', ids, [
    infix`${left.id} = ${left.matched}`,
  ]);
  const withIds = extend({ from: first, where: [] }, new Map());
  return { from: joinOf(withIds, operator, right.from, [infix`${right.matched} = ${right.id}`]) };
}

function conditionsOf(
  sides: Both<Materialized>,
  { condition }: JoinOnPlan,
  context: LambdaContext,
): Conditions {
  const rows = sides.map(side => side.row);
  return translatePredicate({ kind: 'constant', value: condition }, rows, context, {
    divisible: true,
  });
}

const namesBeside = (sides: Both<Materialized>): ColumnNames =>
  new ColumnNames(sides.flatMap(side => side.from.columns));
