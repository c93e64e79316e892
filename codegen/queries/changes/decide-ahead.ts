/**
 * No function in Node can run inside an UPDATE or a MERGE. So an ordinary query decides what happens
 * to each row, and the statement carries that out. It knows a row by a hash of all its values.
 */
import { expression, type Expression } from '../../expressions/ir/expression.js';
import {
  allOf,
  caseSql,
  anyOf,
  isNotNullSql,
  isNullSql,
  quoted,
} from '../../expressions/primitives/build.js';
import { filterSql } from '../../expressions/primitives/logic.js';
import { structSql } from '../../expressions/primitives/map-scalars.js';
import { leavesOf } from '../../expressions/translate/shape.js';
import type { Data } from '../../expressions/translate/value.js';
import type { LambdaContext } from '../../node-steps/cutting/lambda-context.js';
import { translateTest, translateValue } from '../../node-steps/cutting/translate-lambda.js';
import { onlyWhere } from '../../node-steps/handoff/guarded.js';
import { callSql, infix, raw, sql, type Sql } from '../../sql/sql.js';
import { types, type Field } from '../../types/data-type.js';
import type { Host } from '../plan/host.js';
import { column, ColumnNames, computedColumns } from '../relation/column.js';
import { materialize, relationOf, type Materialized, type Relation } from '../relation/relation.js';
import { extend } from '../relation/select.js';
import { equalKeys, joinOf, withKeys } from '../steps/joins/sides.js';
import { withSampledTypes } from '../steps/node-stage.js';
import { numbered } from '../steps/numbered.js';
import { assignmentsOf } from './assignments.js';
import type { Change } from './change.js';
import { counted } from './sides.js';
import type { SqlClause, Statement } from './statement.js';

/** By default JSON drops the microseconds. */
const EXACT_TIMES = callSql(
  'map',
  [
    'timestampFormat',
    "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
    'timestampNTZFormat',
    "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
  ].map(quoted),
);

/** The rows that a change looks at: those of the table, or each source row beside its partner. */
interface Candidates {
  readonly rows: Relation;
  readonly target: Data;
  readonly source: readonly Data[];
  /** The hash of the table's row. It is null where there is none. */
  readonly hash: Expression;
  /** With the hash, they tell candidates apart. */
  readonly keys: readonly Expression[];
}

export async function decideAhead(
  change: Change,
  fields: readonly Field[],
  table: Relation,
  sourceRows: Relation | undefined,
  host: Host,
): Promise<Statement> {
  const { target, source, hash, keys, ...candidates } = await candidatesOf(
    change,
    fields,
    table,
    sourceRows,
    host,
  );
  let { rows } = candidates;

  /** Adds columns that are computed only where a guard holds, and are null elsewhere. */
  const computeWhere = async <T>(
    guard: Sql,
    build: (context: LambdaContext, keep: (value: Expression) => Expression) => T,
  ): Promise<T> => {
    const guarded = onlyWhere(expression(guard, types.boolean, true));
    const built = await withSampledTypes(host, newStage => {
      const names = new ColumnNames([...rows.from.columns, ...fields]);
      const [stage, { values, compute }] = [newStage(names), computedColumns(names)];
      const result = build(
        { translation: stage.translation, toNode: part => stage.toNode(guarded(part)) },
        ({ sql: value, type }) =>
          compute(expression(caseSql([[guard, value]]), type, true), 'decided'),
      );
      return { result, from: extend(stage.apply(rows), values) };
    });
    rows = { ...rows, from: built.from, where: [] };
    return built.result;
  };

  const clauses: (SqlClause & { readonly when: Expression })[] = [];
  for (const { action, condition, values } of change.clauses) {
    const args = action === 'insert' ? source : [target, ...source];
    const isOpen = allOf([
      action === 'insert' ? isNullSql(hash) : isNotNullSql(hash),
      ...clauses.map(({ when }) => infix`${when} IS NOT TRUE`),
    ]);
    const when = await computeWhere(isOpen, (context, keep) => {
      const test =
        condition && translateTest({ kind: 'constant', value: condition }, args, context);
      return keep(expression(test ? filterSql(test) : raw('true'), types.boolean, true));
    });
    const assignments = await computeWhere(when.sql, (context, keep) => {
      if (!values) return [];
      const result = translateValue({ kind: 'constant', value: values }, args, context);
      return assignmentsOf(result, action, fields, values).map(each => ({
        ...each,
        value: keep(each.value),
        when: each.when && keep(each.when),
      }));
    });
    clauses.push({ action, when, assignments });
  }

  // Rows of the table that are alike in every column share one decision.
  const chosen = { ...rows, where: [anyOf(clauses.map(({ when }) => when.sql))] };
  const { relation, number } = numbered(chosen, [hash, ...keys]);
  const isFirst = anyOf([infix`${number} = 1`, isNullSql(hash)]);
  return {
    source: { from: relation.from, where: [isFirst] },
    on: [infix`${hashOf(fields.map(field => column(field.name, field)))} = ${hash}`],
    clauses,
  };
}

async function candidatesOf(
  { source: merge }: Change,
  fields: readonly Field[],
  table: Relation,
  sourceRows: Relation | undefined,
  host: Host,
): Promise<Candidates> {
  const besides = fields.map(field => column(field.name, field));
  const hashed = (
    rows: Relation,
    keys: readonly Expression[],
  ): Materialized & { hash: Expression } => {
    const hash = expression(hashOf(leavesOf(rows.row).map(leaf => leaf.sql)), types.string, true);
    const closed = materialize(rows, [hash, ...keys], { besides });
    const [kept = hash, ...extras] = closed.extras;
    return { ...closed, hash: kept, extras };
  };
  if (!merge || !sourceRows) {
    const rows = hashed(table, []);
    return { rows, target: rows.row, source: [], hash: rows.hash, keys: [] };
  }
  const [ours, theirs] = await withKeys([table, sourceRows], merge, host);
  const target = hashed(ours.rows, ours.keys);
  const { hash, extras: targetKeys } = target;
  const taken = [...besides, ...target.from.columns];
  const source = counted(
    materialize(theirs.rows, theirs.keys, { besides: taken }),
    taken,
    merge.isUpsert,
  );
  const on = equalKeys(targetKeys, source.extras, { nullsMatch: merge.isUpsert });
  const pairs = relationOf(joinOf(source.from, 'LEFT JOIN', target.from, on), source.row);
  const isSound = caseSql([[isNullSql(hash), raw('true')]], source.unlessShared(raw('true')).sql);
  return {
    rows: { ...pairs, where: [isSound] },
    target: target.row,
    source: [source.row],
    hash,
    keys: source.extras,
  };
}

function hashOf(columns: readonly Sql[]): Sql {
  const row = structSql(columns.map((value, index) => ({ name: String(index), value })));
  return sql`sha2(to_json(${row}, ${EXACT_TIMES}), 256)`;
}
