/** The aggregates that give a group's own rows or values. */
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import { caseSql, isNotNullSql } from '../../../expressions/primitives/build.js';
import { structSql } from '../../../expressions/primitives/map-scalars.js';
import { mapLeaves } from '../../../expressions/translate/shape.js';
import type { Data } from '../../../expressions/translate/value.js';
import { callSql, infix, lambdaSql, sql, type Sql } from '../../../sql/sql.js';
import { holdsKind, types } from '../../../types/data-type.js';
import { withPresence } from '../../relation/relation.js';
import { requireComparable } from '../require-comparable.js';
import { overGroup } from './aggregates.js';
import type { Rows } from './rows.js';

/** The values in the order of a key, and where that leaves a choice, in the order of the query. */
export function toArray(value: Expression, key: Expression | undefined, rows: Rows): Expression {
  if (key) requireComparable(key, 'toArray');
  const over = overGroup(rows.filter);
  const type = types.array(value);
  const keys = [key, rows.position?.()].flatMap(each => each?.sql ?? []);
  if (keys.length === 0 && !value.nullable)
    return expression(over('collect_list', value), type, false);

  // `collect_list` drops a null, but not a struct that holds one.
  const fields = keys.length > 0 ? [{ name: 'key', value: tupleSql(keys) }] : [];
  const items = over('collect_list', structSql([...fields, { name: 'value', value: value.sql }]));
  const sorted = keys.length > 0 ? sortedByKey(items, value) : items;
  return expression(
    sql`transform(${sorted}, ${lambdaSql(1, item => sql`${item}.value`)})`,
    type,
    false,
  );
}

/** `sort_array` is the faster, but compares the values too, which it cannot do with maps. */
function sortedByKey(items: Sql, { type }: Expression): Sql {
  if (!holdsKind(type, 'map') && !holdsKind(type, 'opaque')) return sql`sort_array(${items})`;
  const compare = lambdaSql(
    2,
    (a, b) => sql`CASE WHEN ${a}.key < ${b}.key THEN -1 WHEN ${a}.key > ${b}.key THEN 1 ELSE 0 END`,
  );
  return sql`array_sort(${items}, ${compare})`;
}

/**
 * The row with the least or greatest key: the first such, if the query has an order. Each column has
 * an aggregate of its own, so that only those in use are read. They all see the rows in one order,
 * and so settle a tie alike.
 */
export function extremeRow(method: 'minBy' | 'maxBy', key: Expression, rows: Rows): Data {
  requireComparable(key, method);
  const over = overGroup(rows.filter);
  const position = rows.position?.();
  const tieBreaker = position && (method === 'minBy' ? position.sql : infix`-${position}`);
  const ordering = tieBreaker
    ? caseSql([[isNotNullSql(key), tupleSql([key.sql, tieBreaker])]])
    : key;
  const mayBeNone = rows.mayBeEmpty || key.nullable;
  return mapLeaves(mayBeNone ? withPresence(rows.row) : rows.row, (leaf, name) => {
    const found = over(method === 'minBy' ? 'min_by' : 'max_by', leaf, ordering);
    const value = expression(found, leaf.type, leaf.nullable || mayBeNone);
    return { ...rows.compute(value, name), column: leaf.column };
  });
}

const tupleSql = (items: readonly Sql[]): Sql => callSql('struct', items);
