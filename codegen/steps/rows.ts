import { TypesparkError } from '../errors/typespark-error.js';
import { expression } from '../expression/expression.js';
import { allOf, caseSql } from '../operations/build.js';
import { arrayOf } from '../operations/compose.js';
import { mayThrow } from '../operations/failure.js';
import { filterSql } from '../operations/logic.js';
import type { Host } from '../plan/host.js';
import type { DistinctPlan, SelectManyPlan, SelectPlan, WherePlan } from '../plan/plan.js';
import { ColumnNames, readColumn } from '../relation/column.js';
import {
  asRow,
  materialize,
  plain,
  relationOf,
  type Relation,
  type SortKey,
} from '../relation/relation.js';
import { infix, sql, type Sql } from '../sql/sql.js';
import { leavesOf, toExpression, tupleShape } from '../translate/shape.js';
import { translatePredicate } from '../translate/translate-lambda.js';
import type { Data } from '../translate/value.js';
import { jsTypeOf, types } from '../types/data-type.js';
import { applyLambda, asArguments, settle } from './node-stage.js';
import { numbered } from './numbered.js';
import { requireComparable } from './require-comparable.js';

/** Spark recurses over the conditions of a `WHERE`, so more of them go in a `SELECT` of their own. */
const MOST_CONDITIONS = 50;

export function where(input: Relation, { predicate }: WherePlan, host: Host): Promise<Relation> {
  const rows = input.where.length < MOST_CONDITIONS ? plain(input) : materialize(input);
  return settle(host, newStage => {
    const stage = newStage(new ColumnNames(rows.from.columns));
    const lambda = { kind: 'constant', value: predicate } as const;
    const { inSql, inNode } = translatePredicate(lambda, [rows.row], stage, { divisible: true });
    const guarded = stage.apply({ ...rows, where: inSql.map(filterSql).reduce(and, rows.where) });
    return inNode ? { ...guarded, where: [filterSql(inNode)] } : guarded;
  });
}

/** Spark may test conditions in any order, so one that can fail takes the earlier ones as its guard. */
function and(earlier: readonly Sql[], next: Sql): readonly Sql[] {
  const needsGuard = earlier.length > 0 && mayThrow(next);
  return [...earlier, needsGuard ? caseSql([[allOf(earlier), next]]) : next];
}

export async function select(
  input: Relation,
  { selector }: SelectPlan,
  host: Host,
): Promise<Relation> {
  const { relation, value } = await applyLambda(input, selector, host);
  return { ...relation, row: asRow(value) };
}

export async function selectMany(
  input: Relation,
  { selector, combine }: SelectManyPlan,
  host: Host,
): Promise<Relation> {
  const { relation, value } = await applyLambda(input, selector, host);
  const items = toExpression(value);
  const { type } = items;
  if (type.kind !== 'array' && type.kind !== 'null') {
    throw new TypesparkError(
      'TYPE_MISMATCH',
      `\`selectMany\` needs an array whose items have one type, but its function gives ${jsTypeOf(type)} values.`,
      { site: selector },
    );
  }
  const array = type.kind === 'array' ? items : arrayOf([]);
  // Rows that tie in the order must still each keep their items together.
  const rowId = expression(sql`monotonically_increasing_id()`, types.long, false);
  const rows = materialize(relation, [array, rowId]);
  const names = new ColumnNames(rows.from.columns);
  const position = names.add('position', { type: types.int, nullable: false });
  const item = names.add('item', type.kind === 'array' ? type.element : items);
  const withinTies = [...rows.extras.slice(1), readColumn(position)].map((key): SortKey => ({
    value: key,
    descending: false,
    breaksTies: true,
  }));
  const exploded: Relation = {
    from: {
      kind: 'explode',
      input: rows.from,
      array: (rows.extras[0] ?? array).sql,
      position,
      item,
      columns: [...rows.from.columns, position, item],
    },
    where: [],
    row: combine ? tupleShape([rows.row, readColumn(item)]) : readColumn(item),
    order: rows.order.length > 0 ? [...rows.order, ...withinTies] : [],
  };
  if (!combine) return exploded;
  const combined = await applyLambda(exploded, combine, host, asArguments);
  return { ...combined.relation, row: asRow(combined.value) };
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
  const rows = plain(input);
  if (rows.order.length > 0) return firstOfEach(rows, rows.row);
  const { from, row } = materialize(rows);
  return relationOf({ ...from, distinct: true }, row);
}

function firstOfEach(rows: Relation, key: Data): Relation {
  const { relation, number } = numbered(rows, leavesOf(key));
  return { ...relation, where: [infix`${number} = 1`] };
}
