import { expect } from 'chai';
import { t, udf, type Schema } from 'typespark';
import { sharedSpark } from '../../support/shared-spark.js';

const LEVELS = 40;

interface Nested {
  level: number;
  inner?: Nested | null;
}

function nested(levels: number): { value: Nested; schema: Schema<Nested> } {
  if (levels === 1) return { value: { level: 1 }, schema: t.object({ level: t.int }) };
  const { value, schema } = nested(levels - 1);
  return {
    value: { level: levels, inner: value },
    schema: t.object({ level: t.int, inner: schema.nullable() }),
  };
}

describe(`objects nested ${LEVELS} deep`, () => {
  it('are pushed, read to the bottom, joined, and sent through Node', async () => {
    const { value, schema } = nested(LEVELS);
    const rows = [value, { level: 0, inner: null }];
    const spark = await sharedSpark();
    const query = spark.push(rows).repartition(1);
    const bottom = new Function('r', `return r${'?.inner'.repeat(LEVELS - 1)}?.level`);
    expect(await query.select(bottom).toArray()).to.have.members([1, null]);

    const echo = udf((row: Nested) => row, schema);
    const echoed = spark.push(rows, { schema }).select(r => echo(r));
    const pairs = query.join(
      echoed,
      r => r.level,
      r => r.level,
      (left, right) => [left, right],
      'outer',
    );
    expect(await pairs.toArray()).to.have.deep.members(rows.map(row => [row, row]));
  });
});
