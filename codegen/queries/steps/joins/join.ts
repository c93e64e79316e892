import { TypesparkError } from '../../../errors/typespark-error.js';
import { literal } from '../../../expressions/primitives/scalar.js';
import { leavesOf, tupleShape } from '../../../expressions/translate/shape.js';
import type { Data } from '../../../expressions/translate/value.js';
import { infix } from '../../../sql/sql.js';
import type { Host } from '../../plan/host.js';
import type { JoinKeys, JoinKind, JoinPlan, SemiJoinPlan } from '../../plan/plan.js';
import type { Materialized, Relation } from '../../relation/relation.js';
import { asRow, materialize, relationOf } from '../../relation/relation.js';
import type { Join } from '../../relation/table.js';
import { align } from '../align.js';
import { applyLambda, asArguments } from '../node-stage.js';
import { requireComparable } from '../require-comparable.js';

interface JoinRule {
  readonly operator: string;
  /** Whether a result may lack its left or its right row. */
  readonly optional: readonly [left: boolean, right: boolean];
}

const RULES: Record<JoinKind | SemiJoinPlan['kind'], JoinRule> = {
  inner: { operator: 'JOIN', optional: [false, false] },
  left: { operator: 'LEFT JOIN', optional: [false, true] },
  right: { operator: 'RIGHT JOIN', optional: [true, false] },
  outer: { operator: 'FULL JOIN', optional: [true, true] },
  semiJoin: { operator: 'LEFT SEMI JOIN', optional: [false, false] },
  antiJoin: { operator: 'LEFT ANTI JOIN', optional: [false, false] },
};

export async function join(
  left: Relation,
  right: Relation,
  plan: JoinPlan,
  host: Host,
): Promise<Relation> {
  const { from, sides } = await pair(left, right, plan, RULES[plan.keeps], host);
  const pairs = relationOf(from, tupleShape(sides.map(side => side.row)));
  const { relation, value } = await applyLambda(pairs, plan.selector, host, asArguments);
  return { ...relation, row: asRow(value) };
}

export async function semiJoin(
  left: Relation,
  right: Relation,
  plan: SemiJoinPlan,
  host: Host,
): Promise<Relation> {
  const { from, sides } = await pair(left, right, plan, RULES[plan.kind], host);
  const [kept] = sides;
  return { ...kept, from: { ...from, columns: kept.from.columns } };
}

async function pair(
  leftRows: Relation,
  rightRows: Relation,
  { leftKey, rightKey }: JoinKeys,
  { operator, optional }: JoinRule,
  host: Host,
): Promise<{ from: Join; sides: [Materialized, Materialized] }> {
  const a = await applyLambda(leftRows, leftKey, host);
  const b = await applyLambda(rightRows, rightKey, host);
  const refuse = (difference: string): never => {
    const explanation = `The keys of this join can never be equal. ${difference} Make both lambdas give the same type.`;
    throw new TypesparkError('TYPE_MISMATCH', explanation, { site: rightKey });
  };
  const [keyA, keyB] = align(a.value, b.value, { refuse });

  requireComparable(a.value, 'join', leftKey);
  const left = materialize(marked(a.relation, optional[0]), leavesOf(keyA), {
    optional: optional[0],
  });
  const right = materialize(marked(b.relation, optional[1]), leavesOf(keyB), {
    optional: optional[1],
    besides: left.from.columns,
  });
  const on = left.extras.map(
    (key, index) => infix`${key} = ${right.extras[index] ?? literal(null)}`,
  );
  const columns = [...left.from.columns, ...right.from.columns];
  return {
    from: { kind: 'join', operator, left: left.from, right: right.from, on, columns },
    sides: [left, right],
  };
}

/** Adds a column that is true, so that a missing row differs from one whose values are all null. */
function marked(relation: Relation, isOptional: boolean): Relation {
  const mark = (data: Data): Data =>
    data.kind === 'expression'
      ? data
      : {
          ...data,
          present: data.present ?? present,
          parts: data.parts.map(part => ({ ...part, value: mark(part.value) })),
        };
  const present = literal(true);
  return isOptional ? { ...relation, row: mark(relation.row) } : relation;
}
