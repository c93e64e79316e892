import { expect } from 'chai';
import { t } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { wideTable } from '../../support/wide-table.js';
import { fixtures, type Fixtures } from './fixtures.js';

const NO_FIGURES = { mean: null, stddev: null, min: null, max: null };

describe('schema and describe', () => {
  let { spark, orders } = {} as Fixtures;
  before(async () => ({ spark, orders } = await fixtures()));

  it("give each property's column and type, and run nothing", async () => {
    const query = orders.select(o => ({
      customerId: o.customerId,
      tags: o.tags,
      neverRun: BigInt(o.amount),
    }));
    expect(await query.schema()).to.deep.equal([
      { property: 'customerId', column: 'customer_id', type: 'INT', nullable: true },
      { property: 'tags', column: 'tags', type: 'ARRAY<STRING>', nullable: false },
      { property: 'neverRun', column: 'never_run', type: 'BIGINT', nullable: true },
    ]);
    await rejection(spark.sql`drop table if exists never_made`.schema(), 'INVALID_QUERY');
  });

  it('take plain values as one column', async () => {
    expect(await spark.range(3).schema()).to.deep.equal([
      { property: 'value', column: 'value', type: 'BIGINT', nullable: false },
    ]);
    expect(await spark.push([1, 3, 5, null]).describe()).to.deep.equal([
      { property: 'value', count: 3, nulls: 1, mean: 3, stddev: 2, min: 1, max: 5 },
    ]);
    expect(await orders.select(o => o.note).describe()).to.deep.equal([
      { property: 'note', count: 3, nulls: 3, ...NO_FIGURES, min: '', max: 'rush' },
    ]);
    expect(await orders.select(o => [o.id, o.note]).describe()).to.deep.equal([
      { property: 'value', count: 6, nulls: 0, ...NO_FIGURES },
    ]);
  });

  it('take no rows, rows that are null, and types that have no order', async () => {
    expect(await spark.range(0).describe()).to.deep.equal([
      { property: 'value', count: 0, nulls: 0, ...NO_FIGURES },
    ]);
    expect(await orders.select(o => o.shipTo).describe()).to.deep.equal([
      { property: 'city', count: 2, nulls: 4, ...NO_FIGURES, min: 'Lima', max: 'Oslo' },
      { property: 'zipCode', count: 1, nulls: 5, ...NO_FIGURES, min: '0150', max: '0150' },
    ]);
    const schema = t.object({
      rows: t.map(t.string, t.int),
      bytes: t.binary,
      exact: t.decimalString(5, 1),
    });
    const rows = ['10.0', '9.5'].map(exact => ({
      rows: new Map(),
      bytes: Uint8Array.of(1),
      exact,
    }));
    expect(await spark.push(rows, { schema }).describe()).to.deep.equal([
      { property: 'rows', count: 2, nulls: 0, ...NO_FIGURES },
      { property: 'bytes', count: 2, nulls: 0, ...NO_FIGURES },
      { property: 'exact', count: 2, nulls: 0, ...NO_FIGURES, min: '9.5', max: '10.0' },
    ]);
  });

  it('take a wide table', async () => {
    const { rows, schema } = wideTable({ columns: 120, nested: true });
    const table = spark.push(rows, { schema });
    const properties = Object.keys(rows[0]);
    expect((await table.schema()).map(({ property }) => property)).to.deep.equal(properties);

    const summaries = await table.describe();
    expect(summaries.map(({ property }) => property)).to.deep.equal(properties);
    for (const { property, count, nulls, mean, min, max } of summaries) {
      const values = rows.map(row => row[property]).filter(value => value !== null);
      const sorted = /^(tags|home)/.test(property)
        ? [null]
        : values.toSorted((a, b) => (a < b ? -1 : 1));
      expect([count, nulls, min, max], property).to.deep.equal([
        values.length,
        rows.length - values.length,
        sorted[0],
        sorted.at(-1),
      ]);
      if (typeof values[0] !== 'number') expect(mean, property).to.equal(null);
      else expect(mean, property).to.be.closeTo(values.reduce((a, b) => a + b) / count, 1e-3);
    }
  });
});

describe('spark.range', () => {
  let { spark } = {} as Fixtures;
  before(async () => ({ spark } = await fixtures()));

  it('counts up or down to just before its end', async () => {
    const top = Number.MAX_SAFE_INTEGER;
    const ranges = [[3], [-2, 1], [10, 0, -4], [0, 10, 5], [5, 2], [-1], [top - 2, top]] as [
      number,
    ][];
    const rows = await ranges
      .map((bounds, index) => spark.range(...bounds).select(n => ({ index, n })))
      .reduce((all, more) => all.union(more))
      .toArray();
    expect(
      ranges.map((_, index) => rows.filter(r => r.index === index).map(r => r.n)),
    ).to.deep.equal([[0, 1, 2], [-2, -1, 0], [10, 6, 2], [0, 5], [], [], [top - 2, top - 1]]);
  });

  it('refuses bounds that are not whole numbers', async () => {
    for (const bounds of [[], [1.5], [NaN], [Infinity], ['3'], [3n], [0, undefined], [0, 5, 0]]) {
      await rejection(() => spark.range(...(bounds as [number])), 'INVALID_ARGUMENT');
    }
  });
});
