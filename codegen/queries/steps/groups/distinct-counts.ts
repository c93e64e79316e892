import type { Expression } from '../../../expressions/ir/expression.js';
import { castSql } from '../../../expressions/primitives/convert.js';
import { sqlType } from '../../../sql/sql-type.js';
import { callSql, infix, lambdaSql, raw, sealed, sql, type Sql } from '../../../sql/sql.js';
import { getOrInsert } from '../../../support/memoize.js';
import { holdsKind, types } from '../../../types/data-type.js';
import { ColumnNames, type Column } from '../../relation/column.js';
import { tablesOf } from '../../relation/graph.js';
import type { Relation } from '../../relation/relation.js';
import { extend } from '../../relation/select.js';
import type { From, Select } from '../../relation/table.js';

/** Spark copies each row once for each `count(DISTINCT …)`, and each copy has a column for all. */
const MOST_IN_ONE_SELECT = 16;

/** Each column that is to hold a count, with the value whose distinct values it counts. */
export type DistinctCounts = ReadonlyMap<Column, Expression>;

/** Whether `withDistinctCounts` is both cheaper than Spark's own way, and gives the same. */
export function shouldCountApart(
  rows: Relation,
  groupBy: readonly Column[],
  counts: DistinctCounts,
): boolean {
  return (
    counts.size > MOST_IN_ONE_SELECT &&
    ![...groupBy, ...counts.values()].some(({ type }) => holdsKind(type, 'map')) &&
    tablesOf(extend(rows, new Map())).every(isRepeatable)
  );
}

/** Whether reading it a second time is sure to give the same rows, if its inputs do. */
function isRepeatable(table: From): boolean {
  if (table.kind === 'select') return !table.slice && !table.windowed && !table.varies;
  if (table.kind === 'source') return !table.source.isUserSql;
  return table.kind === 'view' ? table.inputs.length === 0 : table.kind !== 'node';
}

/**
 * Some groups, each joined to its counts of distinct values. Every value of a row becomes a narrow
 * row of its own, so the work grows with the number of counts and not with its square.
 */
export function withDistinctCounts(groups: Select, rows: Relation, counts: DistinctCounts): From {
  const { groupBy: keys = [] } = groups;
  const { array, positions } = asOneArray(counts);
  const names = new ColumnNames([...rows.from.columns, ...groups.columns, ...counts.keys()]);
  const position = names.add('position', { type: types.int, nullable: false });
  const item = names.add('item', { type: types.struct([]), nullable: false });
  const total = names.add('total', { type: types.long, nullable: false });
  const otherKeys = keys.map(key => names.add(key.name, key));

  const input = extend(rows, new Map());
  const columns = [...input.columns, position, item];
  const items: From = { kind: 'explode', input, array, position, item, columns };
  const kinds = selectFrom(items, [...keys, position, item], new Map(), { distinct: true });
  const totals = selectFrom(kinds, [...keys, position], new Map([[total, raw('count(*)')]]), {
    groupBy: [...keys, position],
  });
  const values = new Map<Column, Sql>([
    ...otherKeys.map((other, index) => [other, keys[index] ?? other] as const),
    ...positions.map((column, index) => {
      const own = sealed(sql`max(IF(${position} = ${index}, ${total}, NULL))`);
      return [column, sql`coalesce(${own}, 0)`] as const;
    }),
  ]);
  const right = selectFrom(totals, [], values, { groupBy: keys });
  return {
    kind: 'join',
    operator: 'JOIN',
    left: groups,
    right,
    on: otherKeys.map((other, index) => infix`${keys[index] ?? other} <=> ${other}`),
    columns: [...groups.columns, ...right.columns],
  };
}

/** An array has one type, so each value goes in a struct that has a field for each of their types. */
function asOneArray(counts: DistinctCounts): { array: Sql; positions: Column[] } {
  const byType = new Map<string, [Column, Expression][]>();
  for (const count of counts) {
    getOrInsert(byType, sqlType(count[1].type), () => []).push(count);
  }
  const lists = [...byType.values()];
  const arrays = lists.map(list => {
    const wrap = lambdaSql(1, value =>
      callSql(
        'named_struct',
        lists.flatMap((other, index) => [
          raw(`'type${index}'`),
          other === list ? value : castSql(raw('NULL'), other[0]?.[1].type ?? types.null),
        ]),
      ),
    );
    const values = list.map(([, value]) => value);
    return sql`transform(${callSql('array', values)}, ${wrap})`;
  });
  return { array: callSql('concat', arrays), positions: lists.flat().map(([column]) => column) };
}

function selectFrom(
  from: From,
  passed: readonly Column[],
  values: ReadonlyMap<Column, Sql>,
  clauses: Pick<Select, 'groupBy' | 'distinct'>,
): Select {
  const columns = [...passed, ...values.keys()];
  return { kind: 'select', from, where: [], columns, values, ...clauses };
}
