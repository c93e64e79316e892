import { expect } from 'chai';
import { t, udf, type Query } from 'typespark';
import { expectOnlySql } from './only-sql.js';
import { sharedSpark } from './shared-spark.js';
import { forEachColumn, wideTable, type WideRow } from './wide-table.js';

const byId = <T extends { id: number }>(query: Query<T>) => query.orderBy(r => r.id).toArray();
const text = (value: unknown) => JSON.stringify(value);

/** Declares tests of the steps whose cost could grow faster than a table's width. */
export function testWideQueries(columns: number): void {
  const { rows, schema } = wideTable({ columns, nested: true });
  const names = Object.keys(rows[0]);
  let table: Query<WideRow>;
  // Spark would work out a query on a few pushed rows as it plans, and compile no code for it.
  before(async () => (table = (await sharedSpark()).push(rows, { schema }).repartition(1)));

  it('filters on every column, and renames them all', async () => {
    const isFull = (r: WideRow) => names.every(name => r[name] != null);
    const copy = forEachColumn('r', names, name => `r.${name}`);
    const query = table.where(isFull).select(r => ({ inner: copy(r), id: r.id }));
    expect(await query.toArray()).to.deep.equal([{ inner: rows[0], id: 0 }]);
  });

  it('joins rows after a condition and a value that each read many columns', async () => {
    const some = names.filter(name => name.startsWith('ratio')).slice(0, 40);
    const anyOf = (test: string) => some.map(name => `r.${name} ${test}`).join(' || ');
    const kept = new Function('r', `return (${anyOf('!= null')}) && r.id < 4`);
    // It fails on the row that the filter drops.
    const bar = new Function('r', `return '#'.repeat((${anyOf('=== -1')}) ? 0 : 3 - r.id)`);
    const renamed = forEachColumn('r', names, name => `r.${name}`);
    const widened = (r: WideRow) => ({ bar: bar(r), id: r.id, row: renamed(r) });
    const query = table.where(kept).select(widened);
    await expectOnlySql(query);
    const pairs = query.join(
      query,
      r => r.id,
      r => r.id,
      (a, b) => ({ ...a, row: b.row }),
    );
    expect(await byId(pairs)).to.deep.equal(rows.filter(kept).map(widened));
  });

  it('carries them past Node, and through it', async () => {
    const next = udf((id: number) => id + 1, t.int);
    const echo = udf((row: WideRow) => row, schema);
    expect(await byId(table.select(r => ({ ...r, id: next(r.id) })))).to.deep.equal(
      rows.map(r => ({ ...r, id: r.id + 1 })),
    );
    expect(await byId(table.select(r => echo(r)))).to.deep.equal(rows);
  });

  it('counts the distinct values of every column, beside other aggregates', async () => {
    const profile = forEachColumn('g', names, name =>
      name === 'id' ? 'g.min(r => r.id)' : `g.countDistinct(r => r.${name})`,
    );
    const expected = (group: WideRow[]) => ({
      ...Object.fromEntries(names.map(n => [n, new Set(group.map(r => text(r[n]))).size])),
      id: group[0]?.id ?? null,
    });
    const twice = table.union(table);
    expect(await byId(twice.groupBy(r => (r.id < 2 ? null : NaN)).select(profile))).to.deep.equal([
      expected(rows.slice(0, 2)),
      expected(rows.slice(2)),
    ]);
    const none = table.where(r => r.id < 0);
    expect(await none.aggregate(profile).toArray()).to.deep.equal([expected([])]);
  });

  it('computes a window over every column', async () => {
    const previous = forEachColumn('_, w', names, name => `w.lag(r => r.${name})`);
    const query = table.withWindow(s => s.orderBy(r => r.id), previous);
    expect(await byId(query.where(r => r.id !== null))).to.deep.equal(rows.slice(0, -1));
  });

  it('compares whole rows', async () => {
    const [twice, late] = [table.union(table), table.where(r => r.id > 1)];
    expect(await byId(twice.except(late))).to.deep.equal(rows.slice(0, 2));
    expect(await byId(late.union(late).intersect(table))).to.deep.equal(rows.slice(2));
  });

  it('joins cached rows', async () => {
    const cached = table.cache();
    const query = cached.join(
      cached,
      r => r.id + 1,
      r => r.id,
      (r, next) => ({ id: r.id, next }),
      'left',
    );
    expect(await byId(query)).to.deep.equal(
      rows.map(({ id }) => ({ id, next: rows[id + 1] ?? null })),
    );
    cached.unpersist();
  });
}
