import { expect } from 'chai';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import * as typespark from 'typespark';
import { expr, t, type Decimal, type Query, type Spark } from 'typespark';
import { inSql } from '../../support/like-node.js';
import { usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { callsDuring } from '../../support/session-probes.js';
import { sharedSpark } from '../../support/shared-spark.js';

const schema = t.object({
  id: t.int,
  name: t.string.nullable(),
  price: t.decimal(18, 2),
  xs: t.array(t.int),
});
const rows = [
  { id: 1, name: 'Robert', price: 0.1, xs: [1, 2] },
  { id: 2, name: null, price: 9999999999999.99, xs: [] },
];
type Row = (typeof rows)[number];

/** It runs in Node. */
const json = (value: unknown): string => JSON.stringify(value);

const soundOf = (name: string | null) => expr<string | null>`soundex(${name})`;

describe('`expr`', () => {
  let spark: Spark;
  let source: Query<Row>;
  before(async () => {
    spark = await sharedSpark();
    source = spark.push(rows, { schema });
  });

  it('has the type that Spark gives it, and keeps a DECIMAL exact', async () => {
    const query = source.select(r => ({
      total: expr<Decimal>`${r.price} * ${r.id}`,
      digits: expr<string>`string(${r.price} * 3333)`,
      day: expr<Date>`make_date(2024, ${r.id}, 1)`,
      pair: expr<{ firstX: number }>`named_struct('first_x', get(${r.xs}, 0))`,
    }));
    expect((await query.schema()).map(({ type }) => type)).to.deep.equal([
      'DECIMAL(29, 2)',
      'STRING',
      'DATE',
      'STRUCT<`first_x`: INT>',
    ]);
    expect(
      await inSql(query, r => [r.total, r.digits, r.day.getUTCMonth(), r.pair.firstX]),
    ).to.deep.equal([
      [0.1, '333.30', 0, 1],
      [19999999999999.98, '33329999999999966.67', 1, null],
    ]);
  });

  it('takes what is interpolated as a value', async () => {
    const text = "') || id || ('\\ -- ${spark.app.name}";
    const [minus, list, day] = [-1, ['a', 'b'], new Date('2024-05-06T07:08Z')];
    const [first] = await inSql(source, r => ({
      text: expr`concat(${text}, ${r.name}) -- A comment.`,
      signs: expr`${r.id}-${minus}`,
      operand: expr`${r.id + 1} * 2`,
      whole: expr<number>`${r.id} + 1` * 2,
      literal: expr`round(${r.price}, ${minus + 1})`,
      list: expr`array_join(${list}, '\${x}')`,
      day: expr`unix_millis(${day})`,
      nothing: expr`coalesce(${null}, ${r.id})`,
    }));
    expect(first).to.deep.equal({
      text: `${text}Robert`,
      signs: 2,
      operand: 4,
      whole: 4,
      literal: 0,
      list: 'a${x}b',
      day: day.getTime(),
      nothing: 1,
    });
  });

  it('may be nested, and stand in helpers and callbacks', async () => {
    const [first] = await inSql(source, r => ({
      nested: expr`upper(${expr<string[]>`split(${r.name}, 'b')`.at(-1)!.slice(1)})`,
      helper: soundOf(r.name)?.length,
      mapped: r.xs.map(x => expr<number>`factorial(${x + 2})`),
      some: r.xs.some(x => expr<boolean>`${x} > ${r.id}`),
      hidden: expr`transform(${r.xs}, id -> id * 10 + ${r.id})`,
    }));
    expect(first).to.deep.equal({
      nested: 'RT',
      helper: 4,
      mapped: [6, 24],
      some: true,
      hidden: [11, 21],
    });
  });

  it('names the fields of a struct by position, unless the SQL names them', async () => {
    const [first] = await inSql(source, r => ({
      zipped: expr<{ 1: number }[]>`arrays_zip(${r.xs}, ${r.xs.map(x => x * 10)})`.map(x => x[1]),
      fields: { ...expr<object>`struct(${r.id}, ${r.name} AS who)` },
      text: expr`to_json(struct(${r.id}))`,
    }));
    expect(first).to.deep.equal({
      zipped: [10, 20],
      fields: { col1: 1, who: 'Robert' },
      text: '{"col1":1}',
    });
  });

  it('may be a filter, a key, and inside or around an aggregate', async () => {
    const groups = source
      .where(r => expr<boolean>`${r.id} BETWEEN 1 AND 2`)
      .groupBy(r => expr<number>`${r.id} DIV 10`)
      .select(g => ({
        key: g.key,
        inside: g.sum(r => expr<number>`factorial(${r.id + 2})`),
        around: expr`transform(sequence(1, ${g.count()}), n -> n * ${g.max(r => r.id)})`,
        inNode: json(expr`hex(${g.count() + 10})`),
      }));
    expect(await groups.toArray()).to.deep.equal([
      { key: 0, inside: 30, around: [2, 4], inNode: '"C"' },
    ]);
  });

  it('may stand beside a part that runs in Node, and give it a value', async () => {
    const query = source.select(r => {
      const size = expr<number>`size(${r.xs})`;
      return { sound: soundOf(r.name), both: json([size, expr`reverse(${r.name})`, r.xs.pop()]) };
    });
    expect(await query.toArray()).to.deep.equal([
      { sound: 'R163', both: '[2,"treboR",2]' },
      { sound: null, both: '[0,null,null]' },
    ]);
  });

  it('draws one value for a row, however often that is used', async () => {
    const drawn = await spark
      .range(200)
      .select(() => {
        const x = expr<number>`rand()`;
        return { x, twice: x + x, text: json(x), other: expr<number>`rand()` };
      })
      .where(r => r.x < 0.5)
      .toArray();
    expect(drawn.length).to.be.within(50, 150);
    expect(new Set(drawn.flatMap(({ x, other }) => [x, other])).size).to.equal(2 * drawn.length);
    for (const { x, twice, text } of drawn) {
      expect([x < 0.5, twice, text]).to.deep.equal([true, 2 * x, json(x)]);
    }
  });

  it('asks Spark about the same SQL only once', async () => {
    const query = source.select(r => expr`bit_count(${r.id})`);
    const asks = async () =>
      (await callsDuring(query, () => query.toSql())).filter(
        ({ operation }) => operation === 'expressions.describe',
      ).length;
    expect([await asks(), await asks()]).to.deep.equal([1, 0]);
  });

  const PROGRAM = `
    import { dates, expr } from 'typespark';
    import { json, soundOf } from 'helpers';
    export const lambda = r => ({
      sound: soundOf(r.name),
      both: json([expr\`size(\${r.xs})\`, dates.isoWeek(new Date(json(2020 + r.id)))]),
    });`;
  const COMPILERS = {
    tsc: () =>
      ts.transpile(PROGRAM, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2019 }),
    esbuild: () => transformSync(PROGRAM, { format: 'cjs' }).code,
  };
  for (const [name, compile] of Object.entries(COMPILERS)) {
    it(`works when ${name} compiles it to CommonJS`, async () => {
      const modules: Record<string, object> = { typespark, helpers: { json, soundOf } };
      const module = { exports: {} as { lambda: (row: Row) => unknown } };
      new Function('module', 'exports', 'require', compile())(
        module,
        module.exports,
        (id: string) => modules[id],
      );
      const query = source.select(module.exports.lambda);
      expect(await usesNode(query)).to.equal(true);
      expect(await query.toArray()).to.deep.equal([
        { sound: 'R163', both: '[2,53]' },
        { sound: null, both: '[0,52]' },
      ]);
    });
  }

  const mistakes: [(row: Row) => unknown, string][] = [
    [r => expr`${r.id} +* 2`, 'Syntax error'],
    [r => expr`no_such_function(${r.id})`, '`no_such_function`'],
    [r => expr`size(${r.id})`, 'Spark refuses this `expr`'],
    [r => expr`${r.id}) + (1`, 'is not one expression'],
    [r => expr`${r.id}, 1`, 'is not one expression'],
    [r => expr`sum(${r.id})`, 'Use `groupBy`'],
    [r => expr`rank() OVER (ORDER BY ${r.id})`, '`withWindow`'],
    [r => expr`explode(${r.xs})`, '`selectMany`'],
    [() => expr`id + 1`, 'it names `id`. Put each value between ${ and }'],
    [r => expr`upper('${r.name}')`, 'Leave the quotes out'],
    [() => expr`struct(*)`, 'has `*` for the columns'],
    [r => expr`make_interval(${r.id})`, 'cannot leave it'],
    [r => expr`(SELECT ${r.id})`, 'holds a subquery'],
    [r => r.xs.map(() => expr`rand()`), 'cannot be inside a callback'],
    [r => json(r.xs.map(() => expr`rand()`)), 'cannot be inside a callback'],
    [r => ({ last: r.xs.pop(), size: expr`size(${r.xs})` }), 'Put the `expr` first'],
  ];
  for (const [lambda, advice] of mistakes) {
    it(`refuses ${String(lambda)}`, async () => {
      const { message } = await rejection(source.select(lambda).toArray(), 'INVALID_QUERY');
      expect(message).to.include(advice).and.include('expr.test.ts');
    });
  }

  it('refuses to run in Node, or to take a value from there', async () => {
    const lambdas: ((row: Row) => unknown)[] = [
      r => expr`upper(${json(r.id)})`,
      r => json(soundOf(r.name)),
      r => json(r.xs.map(x => expr`hex(${x})`)),
    ];
    for (const lambda of lambdas) {
      const { message } = await rejection(source.select(lambda).toArray(), 'NOT_SHIPPABLE');
      expect(message).to.include('Give each a `select` of its own');
    }
    const { message } = await rejection(() => expr`1`, 'INVALID_QUERY');
    expect(message).to.include('only Spark can compute it');
  });
});
