/** What every kind of join does with its two sides. */
import type { CapturedFunction } from '../../../analysis/captured.js';
import { TypesparkError } from '../../../errors/typespark-error.js';
import type { Expression } from '../../../expressions/ir/expression.js';
import { leavesOf, tupleShape } from '../../../expressions/translate/shape.js';
import type { Data } from '../../../expressions/translate/value.js';
import { infix, type Sql } from '../../../sql/sql.js';
import type { Host } from '../../plan/host.js';
import type { JoinKeys, JoinKind, SemiJoinPlan } from '../../plan/plan.js';
import type { Materialized, Relation } from '../../relation/relation.js';
import { asRow, materialize, relationOf, withPresence } from '../../relation/relation.js';
import type { From, Join, Select } from '../../relation/table.js';
import { align } from '../align.js';
import { applyLambda, asArguments } from '../node-stage.js';
import { requireComparable } from '../require-comparable.js';

export interface JoinRule {
  readonly operator: string;
  /** Whether a result may lack its left or its right row. */
  readonly optional: readonly [left: boolean, right: boolean];
}

export const RULES: Record<JoinKind | SemiJoinPlan['kind'], JoinRule> = {
  inner: { operator: 'JOIN', optional: [false, false] },
  left: { operator: 'LEFT JOIN', optional: [false, true] },
  right: { operator: 'RIGHT JOIN', optional: [true, false] },
  outer: { operator: 'FULL JOIN', optional: [true, true] },
  semiJoin: { operator: 'LEFT SEMI JOIN', optional: [false, false] },
  antiJoin: { operator: 'LEFT ANTI JOIN', optional: [false, false] },
};

export type Both<T> = readonly [left: T, right: T];

/** One side, with the parts of its key. */
export interface Side {
  readonly rows: Relation;
  readonly keys: readonly Expression[];
}

/** Both sides with their keys, whose parts pair up and have the same types. */
export async function withKeys(
  [left, right]: Both<Relation>,
  { leftKey, rightKey }: Pick<JoinKeys, 'leftKey' | 'rightKey'>,
  host: Host,
): Promise<Both<Side>> {
  const a = await applyLambda(left, leftKey, host);
  const b = await applyLambda(right, rightKey, host);
  const [keysA, keysB] = alignKeys(a.value, b.value, { leftKey, rightKey });
  return [
    { rows: a.relation, keys: keysA },
    { rows: b.relation, keys: keysB },
  ];
}

export function alignKeys(
  a: Data,
  b: Data,
  { leftKey, rightKey }: Pick<JoinKeys, 'leftKey' | 'rightKey'>,
  complaint = 'The keys of this join can never be equal.',
): Both<Expression[]> {
  const refuse = (difference: string): never => {
    const explanation = `${complaint} ${difference} Make both lambdas give the same type.`;
    throw new TypesparkError('TYPE_MISMATCH', explanation, { site: rightKey });
  };
  const [keyA, keyB] = align(a, b, { refuse });
  requireComparable(a, 'join', leftKey);
  return [leavesOf(keyA), leavesOf(keyB)];
}

/** Each side as a table, with no column name in common. Their keys are the `extras`. */
export function asTables([a, b]: Both<Side>, { optional }: JoinRule): Both<Materialized> {
  const marked = ({ rows }: Side, isOptional: boolean): Relation =>
    isOptional ? { ...rows, row: withPresence(rows.row) } : rows;
  const left = materialize(marked(a, optional[0]), a.keys, { optional: optional[0] });
  const right = materialize(marked(b, optional[1]), b.keys, {
    optional: optional[1],
    besides: left.from.columns,
  });
  return [left, right];
}

/** The conditions under which two keys are equal. Unless `nullsMatch`, a null equals nothing. */
export function equalKeys(
  left: readonly Expression[],
  right: readonly Expression[],
  { nullsMatch = false } = {},
): Sql[] {
  return left.map((key, index) => {
    const other = right[index] ?? key;
    return nullsMatch && key.nullable && other.nullable
      ? infix`${key} <=> ${other}`
      : infix`${key} = ${other}`;
  });
}

export function joinOf(left: Select, operator: string, right: Select, on: readonly Sql[]): Join {
  return { kind: 'join', operator, left, right, on, columns: [...left.columns, ...right.columns] };
}

/** A row from each pair. */
export async function selectPairs(
  pairs: { readonly from: From; readonly where?: readonly Sql[] },
  rows: readonly Data[],
  selector: CapturedFunction,
  host: Host,
): Promise<Relation> {
  const input = { ...relationOf(pairs.from, tupleShape(rows)), where: pairs.where ?? [] };
  const { relation, value } = await applyLambda(input, selector, host, asArguments);
  return { ...relation, row: asRow(value) };
}
