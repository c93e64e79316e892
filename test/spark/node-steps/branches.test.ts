import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { t, udf, type Query, type Spark } from 'typespark';
import { printed } from '../../support/printed.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

interface Keyed {
  id: number;
  key: string;
}

const ROWS = 40;

describe('a function in Node whose rows two branches use', () => {
  let spark: Spark;
  let ids: Query<{ id: number }>;
  before(async () => {
    spark = await sharedSpark();
    ids = spark.sql`select id from range(0, ${ROWS}, 1, 2)`;
  });

  /** Rows with a random key, and how many keys have been made. */
  function withKeys(rows = ids): { keyed: Query<Keyed>; calls: () => number } {
    const file = join(scratchFolder(), 'calls');
    const newKey = udf(() => (appendFileSync(file, '.'), randomUUID()), t.string);
    return {
      keyed: rows.select(row => ({ id: row.id, key: newKey() })),
      calls: () => (existsSync(file) ? readFileSync(file).length : 0),
    };
  }

  const joinBack = (keyed: Query<Keyed>) =>
    keyed.join(
      keyed.groupBy(row => row.key).select(g => ({ key: g.key, count: g.count() })),
      row => row.key,
      group => group.key,
      (row, group) => ({ id: row.id, count: group.count }),
    );

  it('gives random keys that can be grouped and joined back', async () => {
    const keyed = spark.push([{ id: 1 }, { id: 2 }]).select(o => ({ ...o, key: randomUUID() }));
    expect(await joinBack(keyed).toArray()).to.have.deep.members([
      { id: 1, count: 1 },
      { id: 2, count: 1 },
    ]);
  });

  const uses: Record<string, (keyed: Query<Keyed>) => Query<unknown>> = {
    'a union of two filters': keyed =>
      keyed.where(row => row.key < '8').union(keyed.where(row => row.key >= '8')),
    'a semi-join of two filters of a join': keyed => {
      const joined = keyed.join(
        ids,
        row => row.id,
        other => other.id,
        row => row,
      );
      return joined.semiJoin(
        joined.where(row => row.id >= 0),
        row => row.key,
        row => row.key,
      );
    },
    cases: keyed =>
      keyed
        .cases(row => row.key < '8')
        .selectCase(
          row => row.key,
          row => row.key,
        )
        .allCases()
        .distinct(),
    'SQL that names it twice': keyed =>
      spark.sql`select a.id from ${keyed} a join ${keyed} b on a.key = b.key and a.id <= b.id`,
    'SQL that reads it twice through a CTE': keyed =>
      spark.sql`with k as (select * from ${keyed}) select id from k where key in (select key from k)`,
  };
  for (const [name, use] of Object.entries(uses)) {
    it(`runs once for each row in ${name}`, async () => {
      const { keyed, calls } = withKeys();
      expect(await use(keyed).toArray()).to.have.length(ROWS);
      expect(calls()).to.equal(ROWS);
    });
  }

  it('runs once for each row in a command that reads two queries made from it', async () => {
    const { keyed, calls } = withKeys();
    const folder = join(scratchFolder(), 'pairs');
    await spark.sql`
      insert overwrite directory ${`file:${folder}`} using parquet
      select id from ${keyed} join ${keyed.select(row => ({ key: row.key }))} using (key)`.toArray();
    expect(await spark.read.parquet(folder).count()).to.equal(ROWS);
    expect(calls()).to.equal(ROWS);
  });

  it('runs once for each row under many counts of distinct values', async () => {
    const { keyed, calls } = withKeys();
    const counts = Array.from({ length: 17 }, (_, n) => `g.countDistinct(r => r.key + ${n})`);
    const all = keyed.groupBy(() => 0).select(new Function('g', `return [${counts}]`) as never);
    expect(await all.single()).to.deep.equal(counts.map(() => ROWS));
    expect(calls()).to.equal(ROWS);
  });

  it('gives both the same few rows after `take`', async () => {
    const few = withKeys().keyed.take(3);
    expect(await joinBack(few).toArray()).to.have.length(3);
    expect((await joinBack(few).toSql()).match(/LIMIT/g)).to.have.length(1);
  });

  it('gives one value of Math.random and Date.now, however often it is read', async () => {
    const noisy = ids
      .select(() => {
        const [x, now] = [Math.random(), Date.now()];
        return { x, same: x, now, later: now };
      })
      .select(row => ({ ...row, twice: row.x + row.x }))
      .where(row => row.x === row.same && row.twice === 2 * row.x && row.now === row.later)
      .orderBy(row => row.x);
    const rows = await noisy
      .except(noisy.where(row => row.x < 0))
      .intersect(noisy)
      .toArray();
    expect(rows).to.have.length(ROWS);
  });

  it('keeps the partitions that were chosen, and their order', async () => {
    const placed = ids.orderByDescending(row => row.id).repartition(4, row => row.id % 7);
    const filesOf = async (rows: Query<unknown>) => {
      const folder = join(scratchFolder(), 'rows');
      await rows.writeCsv(folder);
      const names = readdirSync(folder).filter(name => name.endsWith('.csv'));
      return names.map(name => readFileSync(join(folder, name), 'utf8')).filter(Boolean);
    };
    const expected = await filesOf(placed);
    expect(expected).to.have.length.above(1);

    const { keyed, calls } = withKeys(placed);
    const copy = () => keyed.where(row => row.key !== '').select(row => ({ id: row.id }));
    expect(await filesOf(copy().union(copy()))).to.have.members([...expected, ...expected]);
    expect(calls()).to.equal(ROWS);
    expect(await joinBack(keyed).explain()).to.include('MapInArrow');
    expect(calls()).to.equal(ROWS);
  });

  it('is not run by explain or toSql, and runs anew for each action', async () => {
    const { keyed, calls } = withKeys();
    const query = joinBack(keyed);
    expect((await query.explain()).match(/MapInArrow/g)).to.have.length(1);
    expect(await query.toSql()).to.include('_node');
    expect(calls()).to.equal(0);
    expect([await query.count(), await query.count()]).to.deep.equal([ROWS, ROWS]);
    expect(calls()).to.equal(2 * ROWS);
  });

  it('agrees with itself when one branch has a spy', async () => {
    const { keyed } = withKeys();
    let count = 0;
    await printed(async () => (count = await keyed.spy('keys').intersect(keyed).count()));
    expect(count).to.equal(ROWS);
  });

  it('is not set apart when nothing reads its result', async () => {
    const { keyed } = withKeys();
    const unread = keyed.select(row => row.id);
    expect(await unread.union(unread).explain()).not.to.include('ExistingRDD');
  });
});
