import type { Expression } from '../../expressions/ir/expression.js';
import { raw, type Sql } from '../../sql/sql.js';
import { holdsKind, types, type Field } from '../../types/data-type.js';
import { requireComplete } from '../../types/sample.js';
import { ColumnNames, type Column } from './column.js';
import type { From, Select } from './table.js';

/** The rows that go to a Node step: first the columns that it keeps, then its other arguments. */
export function nodeInput(
  { from, where }: { readonly from: From; readonly where: readonly Sql[] },
  kept: readonly Column[],
  args: readonly Expression[],
): { select: Select; fields: Field[]; positions: (argument: Expression) => number } {
  const names = new ColumnNames(kept);
  const columns = new Map<Sql, Column>(kept.map(column => [column, column]));
  for (const argument of args) {
    // Absent keys are left out of the objects that Node gets, and only a sample of every row tells
    // which those are.
    if (holdsKind(argument.type, 'struct')) requireComplete(argument.type);
    if (columns.has(argument.sql)) continue;
    columns.set(argument.sql, names.add(argument.column?.name ?? 'argument', argument));
  }
  // A batch with no columns would not say how many rows it has.
  if (columns.size === 0)
    columns.set(raw('TRUE'), names.add('row', { type: types.boolean, nullable: false }));

  const positions = new Map([...columns.keys()].map((value, position) => [value, position]));
  const values = new Map([...columns].map(([value, column]) => [column, value]));
  return {
    select: { kind: 'select', columns: [...values.keys()], values, from, where },
    fields: [...values.keys()].map(fieldFor),
    positions: argument => positions.get(argument.sql) ?? -1,
  };
}

export function fieldFor({ name, type, nullable }: Column): Field {
  return { name, property: name, type, nullable };
}
