import { callSql, listSql, raw, sealed, sql, type Sql, type SqlPart } from '../../sql/sql.js';
import { isColumn, type Column } from './column.js';
import type { From, Select, Sort } from './table.js';

interface Rows {
  readonly from: From;
  readonly where: readonly Sql[];
}

type Clauses = Omit<Select, 'kind' | 'columns' | 'values' | keyof Rows>;

/** A `SELECT` of these values. One that would only rename another's columns is merged into it. */
export function selectOf(
  { from, where }: Rows,
  values: ReadonlyMap<Column, Sql>,
  clauses: Clauses = {},
): Select {
  const columns = [...values.keys()];
  const own: Select = { kind: 'select', columns, values, from, where, ...clauses };
  if (from.kind !== 'select' || from.isShared || where.length > 0 || !onlyComputes(from))
    return own;

  const onlyRenames =
    [...values.values()].every(isColumn) &&
    !clauses.groupBy &&
    !clauses.hint &&
    (clauses.orderBy ?? []).every(({ column }) => values.has(column));
  if (!onlyRenames) return own;
  const inner = [...values].map(
    ([column, value]) => [column, from.values.get(value as Column) ?? value] as const,
  );
  return { ...from, ...clauses, columns, values: new Map(inner) };
}

function onlyComputes({ distinct, orderBy, slice, hint, varies }: Select): boolean {
  return !distinct && !orderBy && !slice && !hint && !varies;
}

/** A `SELECT` of every column there is, and some more. */
export function extend(
  rows: Rows,
  values: ReadonlyMap<Column, Sql>,
  clauses: Clauses = {},
): Select {
  const columns = [...rows.from.columns, ...values.keys()];
  return { kind: 'select', columns, values, from: rows.from, where: rows.where, ...clauses };
}

export function sortSql({ column, descending }: Sort): Sql {
  return descending ? sql`${column} DESC` : column;
}

/** `name(…) OVER (…)`. */
export function overSql(
  name: string,
  args: readonly SqlPart[],
  window: { partitionBy: readonly Column[]; orderBy: readonly Sort[]; frame?: string | undefined },
): Sql {
  const { partitionBy, orderBy, frame } = window;
  const clauses = [
    ...(partitionBy.length > 0 ? [sql`PARTITION BY ${listSql(partitionBy)}`] : []),
    ...(orderBy.length > 0 ? [sql`ORDER BY ${listSql(orderBy.map(sortSql))}`] : []),
    ...(frame === undefined ? [] : [raw(frame)]),
  ];
  return sealed(sql`${sealed(callSql(name, args))} OVER (${listSql(clauses, ' ')})`);
}
