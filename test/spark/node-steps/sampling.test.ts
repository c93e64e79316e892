import { randomUUID } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { t, udf, type Query, type Spark } from 'typespark';
import { freshName } from '../../support/own-livy.js';
import { printed } from '../../support/printed.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

interface Event {
  a: number;
  b?: number | null;
  inner?: { c?: string };
}

const ROWS = 30_000;
const LAST = ROWS - 1;

describe('a sampled type', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  /** Texts of `{ a: id }`, of which only the last is another. */
  const texts = (last: string, count = ROWS) => spark.sql<{ s: string }>`
    select if(id = ${count - 1}, ${last}, concat('{"a":', id, '}')) as s
    from range(0, ${count}, 1, 2)`;
  const parsed = (rows: Query<{ s: string }>) => rows.select((row): Event => JSON.parse(row.s));
  const late = () => parsed(texts(`{"a":${LAST},"b":7}`));
  const pushed = (...values: unknown[]) =>
    parsed(spark.push(values.map(value => ({ s: JSON.stringify(value) }))));

  it('gives a later function no key that the object lacked', async () => {
    const copies = pushed({ a: 1 }, { a: 2, b: 3 }).select(r => ({ ...r, z: 0 }));
    const texts = await copies.select(r => JSON.stringify(r)).toArray();
    expect(texts).to.deep.equal(['{"a":1,"z":0}', '{"a":2,"b":3,"z":0}']);
  });

  it('finds a key by its own spelling only, unless it is a column that passed through', async () => {
    type Loose = Record<string, number | undefined>;
    const documents = pushed({ _id: 1, userId: 2 }) as unknown as Query<Loose>;
    const read = (r: Loose) => [
      r.id ?? 0,
      r.user_id ?? 0,
      { ...r }.id ?? 0,
      structuredClone(1) + (r.ID ?? 0),
    ];
    expect(await documents.select(read).toArray()).to.deep.equal([[0, 0, 0, 1]]);
    const units = spark.sql<Loose>`select 7 as UnitID`.select(r => structuredClone(r));
    expect(await units.select(r => r.unitID).toArray()).to.deep.equal([7]);
  });

  it('refuses to read a getter, or the groups of a match, that an earlier lambda returned', async () => {
    class Point {
      constructor(readonly x: number) {}
      get double() {
        return this.x * 2;
      }
    }
    const points = spark.push([1, 2]).select(n => new Point(n));
    expect(await points.select(p => p.x).toArray()).to.deep.equal([1, 2]);
    await rejection(points.select(p => p.double).toArray(), 'UNKNOWN_COLUMN');
    const matches = spark.push(['ab']).select(text => /(?<first>.)b/.exec(text));
    const { message } = await rejection(
      matches.select(m => m?.groups?.first).toArray(),
      'UNKNOWN_COLUMN',
    );
    expect(message).to.include('a match');
  });

  describe('with a key that is first in row 30,000', () => {
    it('gives every row, and prints a spy once', async () => {
      const events = late();
      let rows: Event[] = [];
      const output = await printed(async () => (rows = await events.spy('parsed').toArray()));
      expect(rows).to.have.length(ROWS);
      expect(rows.filter(row => row.b !== null)).to.deep.equal([{ a: LAST, b: 7 }]);
      expect(output.match(/parsed/g)).to.have.length(1);
    });

    it('gives its value where SQL would have relied on its absence', async () => {
      const defaults = late().select(r => ({ b: 1, ...r }));
      const rests = late().select(({ a, ...rest }) => ({ a, rest }));
      const totals = await Promise.all([
        late().sum(r => r.b ?? 0),
        late().count(r => r.b !== undefined),
        defaults.sum(r => r.b),
        rests.sum(r => r.rest.b ?? 0),
      ]);
      expect(totals).to.deep.equal([7, 1, LAST + 7, 7]);
    });

    it('keeps it in a cache, in a union and in SQL that the user wrote', async () => {
      const cached = late().cache();
      expect(await cached.first()).to.deep.equal({ a: 0, b: null });
      expect(await cached.sum(r => r.b ?? 0)).to.equal(7);
      cached.unpersist();
      const both = pushed({ a: 1 }).union(late());
      expect(await both.select(r => ({ b: 1, ...r })).sum(r => r.b)).to.equal(ROWS + 7);
      const total = spark.sql`select sum(value.b) as total from ${late()}`;
      expect(await total.toArray()).to.deep.equal([{ total: 7 }]);
    });

    it('streams and visits each row once', async () => {
      let [pulled, visited] = [0, 0];
      for await (const row of late().pull()) pulled += row.b ?? 1;
      await late()
        .forEach(row => void (visited += row.b ?? 1))
        .do();
      expect([pulled, visited]).to.deep.equal([LAST + 7, LAST + 7]);
    });

    it('writes and appends each row once', async () => {
      const path = `file:${join(scratchFolder(), 'events')}`;
      await late().writeParquet(path);
      await late().writeParquet(path).append();
      const total = await spark.read.parquet<Event>(path).sum(r => r.b ?? 1);
      expect(total).to.equal(2 * (LAST + 7));
    });
  });

  it('takes a late key inside an object, and a late value where there were only nulls', async () => {
    const nested = texts('{"a":0,"b":"x"}', 3000).select(({ s }) =>
      structuredClone([{ b: null, inner: JSON.parse(s) as Event, ...JSON.parse(s) }]),
    );
    const found = nested.selectMany(list => list).where(r => r.b !== null);
    expect(await found.toArray()).to.deep.equal([{ b: 'x', inner: { a: 0, b: 'x' }, a: 0 }]);
  });

  it('gives undefined for a key that no row has', async () => {
    const read = (r: Event) => [r.b ?? 0, r.inner?.c ?? 'none'];
    expect(await pushed({ a: 1 }).select(read).toArray()).to.deep.equal([[0, 'none']]);
    const copies = pushed({ a: 1 }).select(r => ({ ...r, z: 1 }));
    expect(await copies.select(read).toArray()).to.deep.equal([[0, 'none']]);
    expect(await parsed(texts('{"a":0}')).sum(r => r.b ?? 1)).to.equal(ROWS);
  });

  it('tells an absent key from a null when it is spread, or says that it cannot', async () => {
    const withDefault = (...values: Event[]) =>
      pushed(...values)
        .select(r => ({ b: 1, ...r }))
        .orderBy(r => r.a)
        .select(r => r.b)
        .toArray();
    expect(await withDefault({ a: 1 }, { a: 2, b: 2 })).to.deep.equal([1, 2]);
    expect(await withDefault({ a: 1, b: null }, { a: 2, b: 2 })).to.deep.equal([null, 2]);
    const mixed = withDefault({ a: 1 }, { a: 2, b: null });
    expect((await rejection(mixed, 'INVALID_QUERY')).message).to.include('`b` is null in some');
  });

  it('gives a later function in Node each object with the keys that it had', async () => {
    const values = [{ a: 1 }, { a: 2, b: 2, inner: {} }, { a: 3, inner: { c: 'x' } }];
    const again = pushed(...values).select(r => JSON.stringify(r));
    expect(await again.toArray()).to.have.members(values.map(value => JSON.stringify(value)));
    expect(await parsed(texts('{"b":7}', 3000)).sum(r => Object.keys(r).length)).to.equal(3000);
  });

  it('never pads a tuple, nor trusts its length', async () => {
    const tuples = () =>
      spark.sql<{ id: number }>`select id from range(0, 3000, 1, 1)`.select(({ id }) =>
        structuredClone(id < 2999 ? [id, 'a'] : [id]),
      );
    await rejection(tuples().toArray(), 'FUNCTION_RESULT_TYPE');
    await rejection(
      tuples().min(tuple => tuple.length),
      'FUNCTION_RESULT_TYPE',
    );
  });

  it('is found from the first rows alone for `take`', async () => {
    const calls = join(scratchFolder(), 'calls');
    const events = spark.sql<{ id: number }>`select id from range(0, 1000000, 1, 500)`.select(
      ({ id }) => (appendFileSync(calls, '.'), structuredClone({ a: id })),
    );
    const taken = events.select(r => r.a + 1).take(2);
    expect(await taken.toArray()).to.deep.equal([1, 2]);
    expect(statSync(calls).size).to.be.at.most(3000);
  });

  it('follows data that has changed since the last action', async () => {
    const file = join(scratchFolder(), 'text');
    const read = (): unknown => JSON.parse(readFileSync(file, 'utf8'));
    const values = spark.push([1]).select(() => read());
    for (const value of [1, 'a', { a: 1 }, { b: 2 }]) {
      writeFileSync(file, JSON.stringify(value));
      expect(await values.single()).to.deep.equal(value);
    }
  });

  it('gives up on a function that has new keys on each run', async () => {
    const keys = spark.push([1]).select(() => Object.fromEntries([[randomUUID(), 1]]));
    const { message } = await rejection(keys.toArray(), 'FUNCTION_RESULT_TYPE');
    expect(message).to.include('on every run');
  });

  it('is not advised in place of a stated one', async () => {
    const parse = udf((s: string) => JSON.parse(s), t.object({ a: t.double }));
    const stated = texts('{"a":1,"b":7}', 2).select(row => parse(row.s));
    const { message } = await rejection(stated.toArray(), 'FUNCTION_RESULT_TYPE');
    expect(message).to.include('`result.b`').and.include('`parseJson(text, type)`');
    expect(message).not.to.include('udf(');
  });

  describe('of no rows', () => {
    const none = () => parsed(texts('', 0));

    it('gives no rows in later steps', async () => {
      const events = none();
      const copies = events.select(r => ({ ...r, z: 1 }));
      const one = spark.push([{ a: 1, z: 2 }]);
      const queries: Query<unknown>[] = [
        events.select(r => ({ ...r })),
        events.select(({ a, ...rest }) => ({ a: a.toFixed(1), c: rest.inner?.c?.length })),
        copies.where(r => r.a > 1).orderBy(r => [r.a, r.b]),
        copies
          .groupBy(r => r.a)
          .select(g => ({ a: g.key, b: g.sum(r => r.b), m: g.max(r => r.b) })),
        events.selectMany(r => Object.keys(r)).distinct(),
        events.select(r => ({ r, n: structuredClone(r.a) })).select(x => [x.r.a, x.n.toFixed()]),
        one.join(
          events,
          o => o.a,
          r => r.a,
          (o, r) => ({ ...o, ...r }),
        ),
        one.semiJoin(
          copies,
          o => ({ a: o.a }),
          r => ({ a: r.a }),
        ),
      ];
      for (const rows of await Promise.all(queries.map(query => query.toArray()))) {
        expect(rows).to.deep.equal([]);
      }
      for (const empty of [events, copies]) {
        expect(await empty.union(one).toArray()).to.deep.equal([{ a: 1, z: 2 }]);
      }
    });

    it('leaves a folder as it was, and writes no file that has made-up columns', async () => {
      const [folder, other] = ['events', 'other'].map(name => join(scratchFolder(), name));
      await pushed({ a: 1.5, b: 2.5 }).writeParquet(`file:${folder}`);
      const before = readdirSync(folder);
      const cached = none()
        .select(r => ({ a: r.a, b: r.b ?? 0 }))
        .cache();
      await none().writeParquet(`file:${folder}`).append();
      await cached.writeParquet(`file:${folder}`).append();
      cached.unpersist();
      expect(readdirSync(folder)).to.deep.equal(before);

      await none()
        .select(r => ({ ...r, z: 1 }))
        .writeParquet(`file:${other}`)
        .partitionBy(r => r.a)
        .append();
      expect(existsSync(other)).to.equal(false);
      await none().writeParquet(`file:${folder}`).overwrite();
      expect(readdirSync(folder).filter(name => name.endsWith('parquet'))).to.deep.equal([]);
    });

    it('adds nothing to a table, empties it, and cannot create one', async () => {
      const database = freshName();
      const table = `${database}.events`;
      await spark.sql(`create database ${database} location 'file:${scratchFolder()}'`).toArray();
      try {
        await rejection(none().writeTable(table), 'INVALID_QUERY');
        await pushed({ a: 1 }).writeTable(table);
        await none().writeTable(table).append();
        expect(await spark.read.table(table).toArray()).to.deep.equal([{ a: 1 }]);
        await none().writeTable(table).overwrite();
        await pushed({ a: 2 }).writeTable(table).append();
        expect(await spark.read.table(table).toArray()).to.deep.equal([{ a: 2 }]);
      } finally {
        await spark.sql(`drop database ${database} cascade`).toArray();
      }
    });
  });
});
