import type { Expression } from '../../expressions/ir/expression.js';
import { literal } from '../../expressions/primitives/scalar.js';
import { leavesOf, mapLeaves } from '../../expressions/translate/shape.js';
import type { Data, Shape } from '../../expressions/translate/value.js';
import type { Sql } from '../../sql/sql.js';
import { getOrInsert } from '../../support/memoize.js';
import { ColumnNames, isColumn, readColumn, type Column } from './column.js';
import { selectOf } from './select.js';
import type { From, Select, Slice } from './table.js';

/**
 * A query so far: the clauses of a `SELECT` that is still open. A step adds to them where that
 * means the same, and otherwise closes them with `materialize` and starts the next `SELECT`.
 */
export interface Relation {
  readonly from: From;
  readonly where: readonly Sql[];
  readonly row: Data;
  /** Spark drops the order of a subquery, so the keys travel as columns until the last `SELECT`. */
  readonly order: readonly SortKey[];
  readonly slice?: Slice | undefined;
}

export interface SortKey {
  readonly value: Expression;
  readonly descending: boolean;
  /** Whether it is from an earlier `orderBy`, and now only breaks ties as a stable sort would. */
  readonly breaksTies?: true;
}

export function relationOf(from: From, row: Data): Relation {
  return { from, where: [], row, order: [] };
}

export interface Materialized extends Relation {
  readonly from: Select;
  /** The extra values, as columns. */
  readonly extras: readonly Expression[];
}

interface MaterializeOptions {
  /** Columns whose names must not be used. */
  readonly besides?: readonly Column[];
  /** Whether an outer join may fill every column with null. */
  readonly optional?: boolean;
}

/** Closes the `SELECT`, making a column of each part of the row, each sort key and each extra. */
export function materialize(
  relation: Relation,
  extras: readonly Expression[] = [],
  { besides, optional = false }: MaterializeOptions = {},
): Materialized {
  const names = new ColumnNames(besides);
  const columns = new Map<Sql, Column>();
  const columnFor = ({ sql, type, nullable }: Expression, name: string): Column =>
    getOrInsert(columns, sql, () => names.add(name, { type, nullable: nullable || optional }));
  const nameOf = (value: Expression, otherwise: string): string => value.column?.name ?? otherwise;

  const row = mapLeaves(relation.row, (leaf, name) => ({
    ...readColumn(columnFor(leaf, name), leaf),
    column: leaf.column,
  }));
  const sorts = relation.order.map(key => ({
    ...key,
    column: columnFor(key.value, nameOf(key.value, 'sort_key')),
  }));
  const more = extras.map(extra => readColumn(columnFor(extra, nameOf(extra, 'key'))));

  const values = new Map([...columns].map(([value, made]) => [made, value]));
  const { slice } = relation;
  return {
    from: selectOf(relation, values, slice && { orderBy: sorts, slice }),
    where: [],
    row,
    order: sorts.map(({ column, ...key }) => ({ ...key, value: readColumn(column) })),
    extras: more,
  };
}

/** The same rows, with any `LIMIT` closed in a `SELECT` of its own. */
export function withoutSlice(relation: Relation): Relation {
  return relation.slice ? materialize(relation) : relation;
}

/** The same rows, made of columns alone, so that the next lambda does not repeat any work. */
export function asPlainColumns(relation: Relation): Relation {
  const isPlain = !relation.slice && leavesOf(relation.row).every(leaf => isColumn(leaf.sql));
  return isPlain ? relation : materialize(relation);
}

/**
 * The same rows as one table that several steps can read. Left open, a `LIMIT` or a join would be
 * written out in each reader: the limits need not keep the same rows, and the joins cannot be cut
 * as one.
 */
export function forSeveralReaders(relation: Relation): Relation {
  const { kind } = relation.from;
  const isOpen = relation.slice !== undefined || kind === 'join' || kind === 'explode';
  const { from, where, row, order } = isOpen ? materialize(relation) : relation;
  const isMergeable = from.kind === 'select' && !from.isShared;
  return { from: isMergeable ? { ...from, isShared: true } : from, where, row, order };
}

/** The same rows, with these values as columns: what `GROUP BY` and `OVER` are given. */
export function withColumns(
  relation: Relation,
  values: readonly Expression[],
): { relation: Relation; columns: Column[] } {
  const asColumns = (list: readonly Expression[]): Column[] =>
    list.map(v => v.sql).filter(isColumn);
  if (!relation.slice && asColumns(values).length === values.length) {
    return { relation, columns: asColumns(values) };
  }
  const closed = materialize(relation, values);
  return { relation: closed, columns: asColumns(closed.extras) };
}

/** What a lambda returned, as the next step's row: its properties are now columns. */
export function asRow(data: Data): Data {
  if (data.kind === 'expression') return data;
  return { ...withColumnNames(data), label: data.label ?? 'The query' };
}

function withColumnNames(shape: Shape): Shape {
  const parts = shape.parts.map(part => {
    const { name, property, value } = part;
    const column = { name, property };
    return {
      ...part,
      value: value.kind === 'expression' ? { ...value, column } : withColumnNames(value),
    };
  });
  return { ...shape, parts };
}

/** Adds a value that is true, so that a missing row differs from one whose values are all null. */
export function withPresence(data: Data, present = literal(true)): Data {
  if (data.kind === 'expression') return data;
  const parts = data.parts.map(part => ({ ...part, value: withPresence(part.value, present) }));
  return { ...data, present: data.present ?? present, parts };
}
