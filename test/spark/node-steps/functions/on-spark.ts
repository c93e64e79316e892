import type { Query } from 'typespark';
import { expression } from '../../../../codegen/expressions/ir/expression.js';
import { allOf } from '../../../../codegen/expressions/primitives/build.js';
import { filterSql } from '../../../../codegen/expressions/primitives/logic.js';
import type { SourcePlan } from '../../../../codegen/queries/plan/plan.js';
import { ColumnNames, isColumn } from '../../../../codegen/queries/relation/column.js';
import { emit } from '../../../../codegen/queries/relation/emit.js';
import { outputOf } from '../../../../codegen/queries/relation/output.js';
import { asRow } from '../../../../codegen/queries/relation/relation.js';
import { isSql, sql, type Sql } from '../../../../codegen/sql/sql.js';
import { withSampledTypes } from '../../../../codegen/queries/steps/node-stage.js';
import { source } from '../../../../codegen/queries/steps/source.js';
import { leavesOf, toShape, tupleShape } from '../../../../codegen/expressions/translate/shape.js';
import { translatePredicate } from '../../../../codegen/node-steps/cutting/translate-lambda.js';
import type { Data } from '../../../../codegen/expressions/translate/value.js';
import { types, type DataType } from '../../../../codegen/types/data-type.js';
import { captureLambda } from '../../../../runtime/snapshot/capture-lambda.js';
import { hostFor } from '../../../../runtime/api/actions/host.js';
import { collect } from '../../../../runtime/rows/results/collect.js';
import { lambdasOf } from './compile.js';
import { sourceOf, type Program } from './programs.js';
import type { Row } from './rows.js';

export type Place = 'SQL' | 'Node' | 'both';

export interface Outcome {
  /** The result for each row, by its id. For a filter, whether it keeps the row. */
  readonly results: readonly unknown[];
  /** The Spark type of each property of the result. */
  readonly types: ReadonlyMap<string, DataType>;
  readonly place: Place;
}

/**
 * Runs programs side by side in one action, since an action with a step in Node takes a second or
 * more. Each is captured and translated by itself, as `select` or `where` would do it, and all
 * share one sample, one bundle and one job. Node decodes a row anew for each call.
 */
export async function runTogether(
  rows: Query<Row>,
  programs: readonly Program[],
): Promise<Outcome[]> {
  const lambdas = lambdasOf(programs.map(sourceOf)).map(captureLambda);
  const host = hostFor(rows.session, {});
  const input = source(await host.resolve((rows.plan as SourcePlan).source), []);

  const { relation, translated } = await withSampledTypes(host, newStage => {
    const stage = newStage(new ColumnNames(input.from.columns));
    const translated = lambdas.map((lambda, index) => {
      if (programs[index].method === 'select') {
        const value = asRow(stage.translate(lambda, input.row));
        return { value, pieces: leavesOf(value) };
      }
      const callee = { kind: 'constant', value: lambda } as const;
      const { inSql, inNode } = translatePredicate(callee, [input.row], stage, { divisible: true });
      const pieces = inNode ? [...inSql, inNode] : inSql;
      const passes = sql`coalesce(${allOf(pieces.map(filterSql))}, FALSE)`;
      return { value: expression(passes, types.boolean, false), pieces };
    });
    return { relation: stage.apply(input), translated };
  });

  const parts = tupleShape([partsOf(input.row).get('id')!, ...translated.map(each => each.value)]);
  const { select, fields, scalar } = outputOf({ ...relation, row: { ...parts, tuple: false } });
  const query = { job: await emit(select, host), fields, scalar };
  const fetched = await collect<Record<number, number>>(rows.session.driver, query, {});
  fetched.sort((a, b) => a[0] - b[0]);

  const sourceColumns = new Set<Sql>(input.from.columns);
  const readsNode = (piece: Sql): boolean =>
    isColumn(piece) ? !sourceColumns.has(piece) : piece.parts.filter(isSql).some(readsNode);
  return translated.map(({ value, pieces }, index) => {
    const inNode = pieces.filter(piece => readsNode(piece.sql)).length;
    return {
      results: fetched.map(row => row[index + 1]),
      types: typesOf(value),
      place: inNode === 0 ? 'SQL' : inNode === pieces.length ? 'Node' : 'both',
    };
  });
}

const partsOf = (data: Data) =>
  new Map(toShape(data)?.parts.map(({ property, value }) => [property, value]));

function typesOf(data: Data): Map<string, DataType> {
  return new Map(
    [...partsOf(data)].flatMap(([property, value]) =>
      value.kind === 'expression' ? [[property, value.type] as const] : [],
    ),
  );
}
