import type { Expression } from '../../expressions/ir/expression.js';
import { allOf, someSql } from '../../expressions/primitives/build.js';
import { filterSql } from '../../expressions/primitives/logic.js';
import { render } from '../../sql/render.js';
import type { Sql } from '../../sql/sql.js';
import type { Host } from '../plan/host.js';
import { emit } from '../relation/emit.js';
import { tablesOf } from '../relation/graph.js';
import type { Relation } from '../relation/relation.js';
import type { From, Select } from '../relation/table.js';
import type { Assignment } from './assignments.js';
import type { Clause, CompiledChange } from './change.js';

/** A change as SQL over the columns of the table and of a source. */
export interface Statement {
  readonly source?: Pick<Relation, 'from' | 'where'> | undefined;
  readonly on: readonly Sql[];
  readonly clauses: readonly SqlClause[];
}

export interface SqlClause {
  readonly action: Clause['action'];
  readonly when: Expression | undefined;
  readonly assignments: readonly Assignment[];
}

export async function emitStatement(
  { source, on, clauses }: Statement,
  host: Host,
): Promise<CompiledChange> {
  const read = new Set<Sql>();
  const text = (root: Sql): string => {
    someSql(root, piece => !read.add(piece));
    return render(root);
  };
  const test = (when: Expression | undefined): string | null =>
    when ? text(filterSql(when)) : null;
  const parts = {
    on: source ? text(allOf(on)) : null,
    clauses: clauses.map(({ action, when, assignments }) => ({
      action,
      when: test(when),
      values: assignments.map(({ field, value, when }) => ({
        column: field.name,
        value: text(value.sql),
        when: test(when),
      })),
    })),
  };
  if (!source) return { ...parts, job: null, varies: false };
  const { from, where } = source;
  const columns = from.columns.filter(column => read.has(column));
  const root: Select = { kind: 'select', from, where, columns, values: new Map() };
  return { ...parts, job: await emit(root, host), varies: tablesOf(root).some(mayVary) };
}

function mayVary(table: From): boolean {
  if (table.kind === 'source') return table.source.isUserSql === true;
  if (table.kind === 'select') return (table.varies ?? table.slice) !== undefined;
  return table.kind === 'node' || (table.kind === 'view' && table.inputs.length > 0);
}
