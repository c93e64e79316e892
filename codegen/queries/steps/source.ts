import type { Data } from '../../expressions/translate/value.js';
import { isVariableName } from '../../sql/render.js';
import { requireComplete } from '../../types/sample.js';
import type { ResolvedSource } from '../plan/source.js';
import { column, readColumn } from '../relation/column.js';
import { outputOf } from '../relation/output.js';
import { materialize, relationOf, type Relation } from '../relation/relation.js';
import type { Table } from '../relation/table.js';

export function source(resolved: ResolvedSource, subqueries: readonly Relation[]): Relation {
  const { fields, label, scalar, from } = resolved;
  const parts = fields.map(field => {
    const { name, property } = field;
    const own = column(name, field);
    const value = { ...readColumn(own), column: { name, property } };
    return { own, name, property, value, fromColumn: !resolved.areKeys };
  });
  const row: Data = scalar && parts[0] ? parts[0].value : { kind: 'shape', parts, label };
  const columns = parts.map(({ own }) => own);
  const inputs = subqueries.map(subquery => outputOf(subquery).select);
  // The user's SQL may name any key of an object.
  for (const { type } of inputs.flatMap(input => input.columns)) requireComplete(type);
  const table: Table =
    'open' in from && inputs.length > 0
      ? { kind: 'view', label, open: from.open, rereads: from.rereads, inputs, columns }
      : { kind: 'source', source: resolved, columns };
  const relation = relationOf(table, row);
  return fields.some(({ name }) => isVariableName(name)) ? materialize(relation) : relation;
}
