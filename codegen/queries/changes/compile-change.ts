import { filterSql } from '../../expressions/primitives/logic.js';
import { tupleShape } from '../../expressions/translate/shape.js';
import { translateTest } from '../../node-steps/cutting/translate-lambda.js';
import { raw } from '../../sql/sql.js';
import type { Field } from '../../types/data-type.js';
import { relationOf } from '../compile.js';
import type { Host } from '../plan/host.js';
import { ColumnNames, isColumn } from '../relation/column.js';
import { materialize, type Relation } from '../relation/relation.js';
import { alignKeys, equalKeys } from '../steps/joins/sides.js';
import { applyLambda, withSampledTypes } from '../steps/node-stage.js';
import { assignmentsOf, type Assignment } from './assignments.js';
import type { Change, CompiledChange } from './change.js';
import { decideAhead } from './decide-ahead.js';
import { counted } from './sides.js';
import { emitStatement, type SqlClause, type Statement } from './statement.js';

/** A change as one statement, which the table's format runs as one transaction. */
export async function compileChange(change: Change, host: Host): Promise<CompiledChange> {
  const { fields } = await host.resolve(change.table.source);
  const table = await relationOf(change.table, host);
  const source = change.source && (await relationOf(change.source.other, host));
  const statement =
    (await inSql(change, fields, table, source, host)) ??
    (await decideAhead(change, fields, table, source, host));
  return emitStatement(statement, host);
}

/** The statement, if all that is asked of the table's rows is plain SQL. */
async function inSql(
  { source: keys, clauses }: Change,
  fields: readonly Field[],
  table: Relation,
  rows: Relation | undefined,
  host: Host,
): Promise<Statement | undefined> {
  // Otherwise its columns had to be renamed.
  if (table.from.kind !== 'source') return undefined;
  const keyed = keys && rows && (await applyLambda(rows, keys.rightKey, host));
  const besides = table.from.columns;

  return withSampledTypes(host, newStage => {
    const stage = newStage(new ColumnNames(besides));
    const isSql = (): boolean => stage.isEmpty;
    const tableKey = keys ? stage.translate(keys.leftKey, table.row) : tupleShape([]);
    if (!isSql()) return undefined;
    const [ours, theirs] = keys && keyed ? alignKeys(tableKey, keyed.value, keys) : [[], []];
    const source =
      keys &&
      keyed &&
      counted(materialize(keyed.relation, theirs, { besides }), besides, keys.isUpsert);

    const firstMatched = clauses.findIndex(({ action }) => action !== 'insert');
    const translated = clauses.map(({ action, condition, values }, index): SqlClause => {
      const args = [...(action === 'insert' ? [] : [table.row]), ...(source ? [source.row] : [])];
      const test = condition && translateTest({ kind: 'constant', value: condition }, args, stage);
      const isChecked = source && !keys.isUpsert && index === firstMatched;
      const when = isChecked ? source.unlessShared(test ? filterSql(test) : raw('true')) : test;
      const result = values && stage.translate(values, ...args);
      const assignments = result && isSql() ? assignmentsOf(result, action, fields, values) : [];
      return { action, when, assignments: withoutUnchanged(assignments) };
    });
    const on = equalKeys(ours, source?.extras ?? [], { nullsMatch: keys?.isUpsert });
    return isSql() ? { source, on, clauses: translated } : undefined;
  });
}

/** `{ ...row, email }` sets only `email`. A generated column, for one, may not be set at all. */
function withoutUnchanged(assignments: readonly Assignment[]): readonly Assignment[] {
  const changed = assignments.filter(
    ({ field, value: { sql } }) => !isColumn(sql) || sql.name !== field.name,
  );
  return changed.length > 0 ? changed : assignments.slice(0, 1);
}
