// The steps whose rows the session computes ahead, keeps or gives a name.
import { expect } from 'chai';
import { t } from 'typespark';
import { sharedSpark } from '../../../support/shared-spark.js';
import { aggregatesOf } from './aggregates.js';
import { mapped, rowsOf, unordered } from './arrays.js';
import { lambda, objectOf, propertiesOf } from './lambdas.js';
import { call, programOf, rowOf, running, select, sourceAfter } from './pipeline.js';
import type { Pipeline, Step } from './pipeline.js';

const SCHEMAS = {
  number: t.double,
  string: t.string,
  boolean: t.boolean,
  date: t.timestamp,
  bigint: t.bigint,
};

const views = new Set<string>();

export async function dropViews(): Promise<void> {
  for (const name of views) await (await sharedSpark()).execute(`drop view if exists ${name}`);
  views.clear();
}

async function checkColumns(input: Pipeline): Promise<void> {
  const { query, expected, type } = input;
  const program = programOf(input);
  const schema = await running(input, () => query.schema());
  const summaries = await running(input, () => query.describe());
  const row = rowOf(input);
  const columns = Object.entries(type.fields ? propertiesOf(row) : { [schema[0].property]: row });
  const names = columns.map(([name]) => name);
  expect(
    schema.map(({ property }) => property),
    program,
  ).to.have.members(names);
  expect(
    summaries.map(({ property }) => property),
    program,
  ).to.have.members(names);

  const all = aggregatesOf(rowsOf(expected));
  for (const [
    property,
    {
      code,
      type: { kind },
    },
  ] of columns) {
    const f = lambda('r', code);
    const nulls = all.count(r => f(r) == null);
    const [isNumber, isSortable] = [kind === 'number', kind in SCHEMAS];
    const { stddev, ...exact } = summaries.find(each => each.property === property);
    expect(exact, program).to.deep.equal({
      property,
      count: all.count() - nulls,
      nulls,
      mean: isNumber ? all.average(f) : null,
      min: isSortable ? all.min(f) : null,
      max: isSortable ? all.max(f) : null,
    });
    const spread = isNumber ? all.stddev(f) : null;
    if (Number.isFinite(spread)) expect(stddev, program).to.be.closeTo(spread, 1e-4);
    else expect(stddev, program).to.deep.equal(spread);
    const { nullable } = schema.find(each => each.property === property);
    expect(nullable || nulls === 0, `${property} holds null\n${program}`).to.equal(true);
  }
}

export const SESSION_STEPS: Record<string, Step> = {
  selectAsync(input, write) {
    const [n, value] = [write.number(rowOf(input)), write.scalar(rowOf(input))];
    const nullable = SCHEMAS[value.type.kind].nullable();
    const [result, schema] = write.oneOf(
      [objectOf({ n, value }), t.object({ n: t.double, value: nullable })],
      [value, nullable],
    );
    const f = lambda('r', result.code);
    const awaited = lambda('r', `await Promise.resolve(${result.code})`, 'async');
    const args = [awaited, schema, { concurrency: write.oneOf(1, 3, 16) }];
    return call(
      input,
      'selectAsync',
      args,
      mapped(input.expected, r => f(r)),
      result.type,
    );
  },

  async checkpoint(input) {
    const query = await running(input, () => input.query.checkpoint());
    return { ...input, query, source: sourceAfter(input, 'checkpoint', []) };
  },

  async createView(wide, write, others) {
    // A view has only Spark's names and types, so these are ones that read back as they were.
    const row = rowOf(wide);
    const leaf = () =>
      write.leaf(row, 'number', 'string', 'boolean', 'date', 'array') ?? write.number(row);
    const input = select(wide, objectOf({ key: leaf(), unitPrice: leaf(), value: leaf() }));
    const [spark, name] = [await sharedSpark(), `generated_pipeline_${others.length}`];
    const command = [`create or replace temp view ${name} as select * from `, ''];
    const create = write.oneOf(
      () => input.query.createView(name),
      () => spark.execute(command as never, input.query),
    );
    views.add(name);
    await running(input, create);
    return {
      query: write.oneOf(spark.read.table(name), spark.sql(`select * from ${name}`)),
      type: input.type,
      expected: unordered(rowsOf(input.expected)),
      source: sourceAfter(input, 'createView', [name]),
    };
  },

  async describe(input) {
    await checkColumns(input);
    return { ...input, source: sourceAfter(input, 'describe', []) };
  },
};
