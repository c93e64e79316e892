import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { t, udf, type Query, type Spark } from 'typespark';
import { printed } from '../../support/printed.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { callsDuring } from '../../support/session-probes.js';
import { sharedSpark } from '../../support/shared-spark.js';

interface Row {
  id: number;
  n: number;
}

const ROWS: Row[] = [7, 1, 27, 6].map((n, id) => ({ id, n }));

function repeat<T>(times: number, start: T, step: (value: T, round: number) => T): T {
  return Array.from({ length: times }).reduce<T>((value, _, round) => step(value, round), start);
}

const inOrder = (query: Query<Row>) => query.orderBy(r => r.id).toArray();
const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** Each row takes something from the next, as in PageRank. */
const mix = (row: Row, next: Row) => ({ id: row.id, n: (row.n * 3 + next.n) % 1009 });
const mixArray = (rows: Row[]) => rows.map(row => mix(row, rows[(row.id + 1) % 4]));
const mixQuery = (rows: Query<Row>) =>
  rows.join(
    rows,
    r => (r.id + 1) % 4,
    r => r.id,
    mix,
  );

/** Some rows change one way and the rest another, which is how Spark programs update rows. */
const halve = (r: Row) => ({ id: r.id, n: r.n / 2 });
const triple = (r: Row) => ({ id: r.id, n: r.n * 3 + 1 });
const collatzArray = (rows: Row[]) => rows.map(r => (r.n % 2 === 0 ? halve(r) : triple(r)));
const collatzQuery = (rows: Query<Row>) =>
  rows
    .where(r => r.n % 2 === 0)
    .select(halve)
    .union(rows.where(r => r.n % 2 !== 0).select(triple));

describe('long queries', () => {
  let spark: Spark;
  let rows: Query<Row>;
  let file: string;
  before(async () => {
    spark = await sharedSpark();
    file = join(scratchFolder(), 'rows');
    await spark.push(ROWS).writeParquet(file);
    rows = spark.read.parquet<Row>(file);
  });

  const partitionsOf = (query: Query<unknown>) =>
    spark.sql<{
      last: number;
    }>`select max(id) last from (select spark_partition_id() id from ${query})`
      .single()
      .then(({ last }) => last + 1);

  describe('of unions', () => {
    it('are one flat union after 150 rounds', async () => {
      const all = repeat(150, rows.take(0), (union, i) =>
        union.union(rows.where(r => r.id === i % 4).select(r => ({ n: r.n, id: i }))),
      );
      expect(count(await all.explain(), /Union/g)).to.equal(1);
      expect(await inOrder(all)).to.deep.equal(
        Array.from({ length: 150 }, (_, id) => ({ id, n: ROWS[id % 4].n })),
      );
    });

    it('take the type that holds every value, whichever way they nest', async () => {
      const one = (n: unknown, type: typeof t.int) => spark.push([n], { schema: type });
      const [ints, nulls] = [one(1, t.int), one(null, t.int.nullable())];
      const shared = ints.union(one(2 ** 40, t.long));
      const all = ints.union(nulls.union(shared)).union(one(0.5, t.double).union(shared));
      expect(await all.toArray()).to.have.members([1, null, 1, 2 ** 40, 0.5, 1, 2 ** 40]);
      const odd = ints.union(ints).union(one('a', t.string));
      await rejection(odd.toArray(), 'SCHEMA_MISMATCH');
    });
  });

  describe('that use each round twice', () => {
    it('send the same job in each round when it is cached', async () => {
      let [query, expected] = [rows, ROWS];
      const sent: number[] = [];
      for (let round = 0; round < 30; round++) {
        const [last, next] = [query, mixQuery(query).cache()];
        expected = mixArray(expected);
        const calls = await callsDuring(next, async () =>
          expect(await inOrder(next)).to.deep.equal(expected),
        );
        sent.push(JSON.stringify(calls).length);
        last.unpersist();
        query = next;
      }
      expect(Math.max(...sent.slice(2))).to.be.below(sent[2] * 1.3);
      query.unpersist();
    });

    it('run 30 rounds that are not cached', async () => {
      const query = repeat(30, rows, mixQuery);
      expect(await inOrder(query)).to.deep.equal(repeat(30, ROWS, mixArray));
      expect(count(await query.explain(), /Join/g)).to.be.below(30 * 5);
    });

    it('do not double their tasks when they split and merge', async () => {
      for (const step of [collatzQuery, (query: Query<Row>) => collatzQuery(query).cache()]) {
        const query = repeat(20, rows, step);
        expect(await inOrder(query)).to.deep.equal(repeat(20, ROWS, collatzArray));
        expect(await partitionsOf(query)).to.be.below(300);
      }
    });

    it('run rounds that are written in SQL', async () => {
      const query = repeat(
        14,
        rows,
        last => spark.sql<Row>`
          select a.id, (a.n * 3 + b.n) % 1009 n
          from ${last} a join ${last.where(r => r.id >= 0)} b on (a.id + 1) % 4 = b.id`,
      );
      expect(await inOrder(query)).to.deep.equal(repeat(14, ROWS, mixArray));
    });

    it('still push filters into a short query that is used twice', async () => {
      const some = rows.where(r => r.n > 0);
      const both = some.where(r => r.id === 1).union(some.where(r => r.id === 2));
      expect(await both.explain())
        .to.match(/PushedFilters: .*\(id,1/)
        .and.match(/PushedFilters: .*\(id,2/);
    });

    it('still refuse to overwrite what they read', async () => {
      const long = repeat(6, rows, mixQuery);
      const cached = rows.cache().select(triple).cache();
      await cached.count();
      for (const query of [long, cached]) {
        await rejection(query.writeParquet(file).overwrite(), 'UNSAFE_OVERWRITE');
      }
    });
  });

  it('run 600 steps that filter and compute', async () => {
    const next = (r: Row) => ({ id: r.id, n: r.n + 1 });
    const keep = (round: number) => (r: Row) => r.n !== 6 + 2 * round;
    const query = repeat(300, rows, (last, i) => last.select(next).where(keep(i)));
    expect(await query.toArray()).to.deep.equal([{ id: 1, n: 301 }]);
  });

  it('filter and join on the result of 40 steps that each use their input twice', async () => {
    const improve = (r: Row & { root: number }) => ({ ...r, root: (r.root + r.n / r.root) / 2 });
    const start = (r: Row) => ({ ...r, root: r.n });
    const roots = repeat(40, rows.select(start), last => last.select(improve));
    const expected = repeat(40, ROWS.map(start), last => last.map(improve));
    const filtered = roots.where(r => r.root > 2.5 && r.id < 2);
    expect(await filtered.toArray()).to.deep.equal([expected[0]]);
    expect(await filtered.explain()).to.match(/PushedFilters: .*LessThan\(id,2/);
    const whole = roots.semiJoin(
      rows,
      r => r.root,
      r => r.n,
    );
    expect(await whole.toArray()).to.deep.equal([expected[1]]);
  });

  it('group 200 times', async () => {
    const query = repeat(200, rows, last =>
      last.groupBy(r => r.id).select(g => ({ id: g.key, n: g.sum(r => r.n) + 1 })),
    );
    expect(await inOrder(query)).to.deep.equal(ROWS.map(r => ({ ...r, n: r.n + 200 })));
  });

  it('shuffle a long run of steps in Node, so that a task holds few processes', async () => {
    const next = udf((n: number) => n + 1, t.double);
    const query = repeat(20, rows.coalesce(1), last => last.select(r => ({ ...r, n: next(r.n) })));
    expect(count(await query.explain(), /Exchange/g)).to.equal(1);
    expect(await inOrder(query)).to.deep.equal(ROWS.map(r => ({ ...r, n: r.n + 20 })));
  });

  describe('with cached rows', () => {
    it('explain how the rows are made, and run nothing to do so', async () => {
      const failing = rows.where(r => r.id > 1).select(r => ({ ...r, text: 'a'.repeat(-r.n) }));
      const cached = failing.distinct().cache();
      expect(await cached.explain())
        .to.include('InMemoryTableScan')
        .and.include('GreaterThan(id,1');
      await rejection(cached.toArray(), 'FUNCTION_FAILED');
      await rejection(cached.toArray(), 'FUNCTION_FAILED');
    });

    it('broadcast small ones', async () => {
      const small = rows.cache();
      await small.first();
      const large = spark.sql<Row>`select id, id n from range(100000000)`;
      const joined = large.join(
        small,
        r => r.id,
        r => r.id,
        mix,
      );
      expect(await joined.explain()).to.include('BroadcastHashJoin');
    });

    it('remember that they are partitioned by a key', async () => {
      for (const input of [rows, rows.orderBy(r => r.id)]) {
        const placed = input.repartition(3, r => r.n).cache();
        const groups = placed.groupBy(r => r.n).select(g => g.count());
        expect(await groups.toArray()).to.deep.equal([1, 1, 1, 1]);
        const [aboveCache] = (await groups.explain()).split('InMemoryRelation');
        expect(aboveCache).to.include('HashAggregate').and.not.include('Exchange');
      }
    });

    it('can be read by any query when they are partitioned by a key and sorted', async () => {
      const sorted = rows.orderByDescending(r => r.n).thenBy(r => r.id);
      const placed = sorted.repartition(1, r => r.id).cache();
      expect(await inOrder(placed.take(20_000))).to.deep.equal(ROWS);
      expect(await inOrder(collatzQuery(placed))).to.deep.equal(collatzArray(ROWS));
      expect(await inOrder(mixQuery(mixQuery(placed)))).to.deep.equal(mixArray(mixArray(ROWS)));
      expect(await placed.select(r => r.n).toArray()).to.deep.equal([27, 7, 6, 1]);
    });

    it('keep the order within a partition, however many caches follow', async () => {
      const sorted = rows.orderByDescending(r => r.n).coalesce(1);
      const query = repeat(20, sorted, last => last.select(r => ({ ...r, n: r.n + 1 })).cache());
      expect(await query.select(r => r.n).toArray()).to.deep.equal([47, 27, 26, 21]);
      expect(await partitionsOf(query)).to.equal(1);
    });

    it('serve actions that overlap with each other and with unpersist', async () => {
      for (const isWarm of [false, true]) {
        const cached = rows.select(triple).cache();
        if (isWarm) await cached.count();
        const sums = [cached.sum(r => r.n), cached.sum(r => r.n)];
        await new Promise(resolve => setImmediate(resolve));
        cached.unpersist();
        expect(await Promise.all([...sums, cached.sum(r => r.n)])).to.deep.equal([127, 127, 127]);
      }
    });

    it('are not what a new read of the same files gets', async () => {
      const path = join(scratchFolder(), 'rows');
      await rows.writeParquet(path);
      const cached = spark.read.parquet<Row>(path).cache();
      expect(await cached.count()).to.equal(4);
      await rows.writeParquet(path).append();
      expect(await spark.read.parquet(path).count()).to.equal(8);
      expect(await cached.count()).to.equal(4);
    });

    it('are not what a new read gets of a file that was replaced', async () => {
      const path = join(scratchFolder(), 'rows.csv');
      writeFileSync(path, 'n\n1\n');
      expect(await spark.read.csv(path).cache().toArray()).to.deep.equal([{ n: 1 }]);
      writeFileSync(path, 'n\n2\n');
      expect(await spark.read.csv(path).toArray()).to.deep.equal([{ n: 2 }]);
    });

    it('print a spy before the cache when the rows are made', async () => {
      const cached = rows.spy('before').cache().spy('after');
      const output = await printed(async () => [await cached.count(), await cached.count()]);
      expect(output.match(/before|after/g)).to.deep.equal(['before', 'after', 'after']);
    });
  });
});
