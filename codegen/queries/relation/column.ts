import { expression, type Expression } from '../../expressions/ir/expression.js';
import { castSql } from '../../expressions/primitives/convert.js';
import { sqlIdentifier } from '../../sql/escape.js';
import { isVariableName } from '../../sql/render.js';
import { raw, type Sql } from '../../sql/sql.js';
import type { Slot } from '../../types/data-type.js';

/** A column of a table, as the SQL that reads it. Its identity is how `emit` sees that it is used. */
export interface Column extends Sql, Slot {
  readonly name: string;
}

export function column(name: string, { type, nullable }: Slot): Column {
  return { ...raw(sqlIdentifier(name)), name, type, nullable };
}

export function isColumn(sql: Sql): sql is Column {
  return 'name' in sql;
}

/** A column as a value. Given what was stored in it, it keeps what is known of that. */
export function readColumn(source: Column, stored?: Expression): Expression {
  const { bounds, narrow, whole } = stored ?? {};
  return {
    ...expression(source, source.type, source.nullable),
    origin: source.name,
    bounds,
    narrow,
    whole: whole && {
      ...expression(castSql(source, whole.type), whole.type, source.nullable),
      bounds: whole.bounds,
    },
  };
}

/** Makes the columns of one table, under names that Spark can tell apart. */
export class ColumnNames {
  readonly #taken: Set<string>;

  constructor(taken: readonly { readonly name: string }[] = []) {
    this.#taken = new Set(taken.map(({ name }) => name.toLowerCase()));
  }

  add(wanted: string, slot: Slot): Column {
    let name = wanted;
    for (let n = 2; this.#taken.has(name.toLowerCase()) || isVariableName(name); n++) {
      name = `${wanted}_${n}`;
    }
    this.#taken.add(name.toLowerCase());
    return column(name, slot);
  }
}

/** Gathers what a `SELECT` is to compute. `compute` adds a value and gives the column that holds it. */
export function computedColumns(names: ColumnNames): {
  values: ReadonlyMap<Column, Sql>;
  compute: (value: Expression, name: string) => Expression;
} {
  const values = new Map<Column, Sql>();
  const compute = (value: Expression, name: string): Expression => {
    const made = names.add(name, value);
    values.set(made, value.sql);
    return readColumn(made, value);
  };
  return { values, compute };
}
