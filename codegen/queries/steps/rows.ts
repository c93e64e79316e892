import type { Expression } from '../../expressions/ir/expression.js';
import { allOf, caseSql } from '../../expressions/primitives/build.js';
import { mayThrow } from '../../expressions/primitives/failure.js';
import { doubleSql } from '../../expressions/primitives/literal-sql.js';
import { filterSql } from '../../expressions/primitives/logic.js';
import { leavesOf } from '../../expressions/translate/shape.js';
import type { Data } from '../../expressions/translate/value.js';
import { translatePredicate } from '../../node-steps/cutting/translate-lambda.js';
import { infix, raw, type Sql } from '../../sql/sql.js';
import type { Host } from '../plan/host.js';
import type { DistinctPlan, SamplePlan, SelectPlan, WherePlan } from '../plan/plan.js';
import { ColumnNames } from '../relation/column.js';
import type { Relation } from '../relation/relation.js';
import {
  asPlainColumns,
  asRow,
  materialize,
  relationOf,
  withoutSlice,
} from '../relation/relation.js';
import { extend } from '../relation/select.js';
import { applyLambda, withSampledTypes } from './node-stage.js';
import { numbered } from './numbered.js';
import { requireComparable } from './require-comparable.js';

/** Spark recurses over the conditions of a `WHERE`, so more of them go in a `SELECT` of their own. */
const MOST_CONDITIONS = 50;

export function where(input: Relation, { predicate }: WherePlan, host: Host): Promise<Relation> {
  const rows = input.where.length < MOST_CONDITIONS ? asPlainColumns(input) : materialize(input);
  return withSampledTypes(host, newStage => {
    const stage = newStage(new ColumnNames(rows.from.columns));
    const lambda = { kind: 'constant', value: predicate } as const;
    const { inSql, inNode } = translatePredicate(lambda, [rows.row], stage, { divisible: true });
    const guarded = stage.apply({ ...rows, where: withConditions(rows.where, inSql) });
    return inNode ? { ...guarded, where: [filterSql(inNode)] } : guarded;
  });
}

/** Spark may test conditions in any order, so one that can fail takes the earlier ones as its guard. */
export function withConditions(
  earlier: readonly Sql[],
  more: readonly Expression[],
): readonly Sql[] {
  return more.map(filterSql).reduce(and, earlier);
}

function and(earlier: readonly Sql[], next: Sql): readonly Sql[] {
  const needsGuard = earlier.length > 0 && mayThrow(next);
  return [...earlier, needsGuard ? caseSql([[allOf(earlier), next]]) : next];
}

/** 2^64 divided by the golden ratio, whose multiples lie far apart. */
const SEED_MULTIPLIER = 0x9e3779b97f4a7c15n;

/** Each row by itself has this chance to stay. */
export function sample(input: Relation, { fraction, seed }: SamplePlan): Relation {
  const rows = withoutSlice(input);
  // Spark adds each partition's number to the seed, so seeds that are close would repeat its draws.
  const spread = BigInt.asIntN(64, BigInt(seed) * SEED_MULTIPLIER);
  const isDrawn = infix`rand(${raw(`${spread}L`)}) < ${doubleSql(fraction)}`;
  const from = extend({ from: extend(rows, new Map()), where: [isDrawn] }, new Map(), {
    varies: true,
  });
  return { ...rows, from, where: [] };
}

export async function select(
  input: Relation,
  { selector }: SelectPlan,
  host: Host,
): Promise<Relation> {
  const { relation, value } = await applyLambda(input, selector, host);
  return { ...relation, row: asRow(value) };
}

/** Where rows have an order, the first of each kind stays, as it does in a `Set`. */
export async function distinct(
  input: Relation,
  { key }: DistinctPlan,
  host: Host,
): Promise<Relation> {
  if (key) {
    const { relation, value } = await applyLambda(input, key, host);
    requireComparable(value, 'distinctBy', key);
    return firstOfEach(relation, value);
  }
  requireComparable(input.row, 'distinct');
  const rows = asPlainColumns(input);
  if (rows.order.length > 0) return firstOfEach(rows, rows.row);
  const { from, row } = materialize(rows);
  return relationOf({ ...from, distinct: true }, row);
}

function firstOfEach(rows: Relation, key: Data): Relation {
  const { relation, number } = numbered(rows, leavesOf(key));
  return { ...relation, where: [infix`${number} = 1`] };
}
