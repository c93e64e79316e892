import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { t, udf, type Query } from 'typespark';
import { eventually } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { pushedFiles } from '../../support/session-probes.js';
import { fixtures, type Fixtures } from './fixtures.js';

const doubleInNode = udf((n: number) => n * 2, t.int);

describe('views and commands', () => {
  let { spark, orders } = {} as Fixtures;
  before(async () => ({ spark, orders } = await fixtures()));

  const names = ['by_method', 'by_sql', 'by_execute', 'of_checkpoint', 'of_awaited', '`odd view`'];
  after(async () => {
    for (const name of names) await spark.execute(`drop view if exists ${name}`);
  });

  it('runs a command at once, with its values as values', async () => {
    const text = "'; -- ${x}";
    const running = spark.execute`create or replace temp view by_execute as select ${text} as text`;
    expect(await running).to.equal(undefined);
    expect(await spark.read.table('by_execute').toArray()).to.deep.equal([{ text }]);
  });

  it('refuses to execute a query, bad SQL or what is not SQL', async () => {
    for (const run of [
      () => spark.execute`select 1`,
      () => spark.execute`with a as (select * from ${orders}) select * from a`,
    ]) {
      expect((await rejection(run, 'INVALID_QUERY')).message).to.include('Use `spark.sql`');
    }
    await rejection(spark.execute`drop table never_made`, 'TABLE_NOT_FOUND');
    await rejection(spark.execute`creat view v`, 'SPARK_ERROR');
    await rejection(() => spark.execute(undefined as never), 'INVALID_ARGUMENT');
    await rejection(() => spark.execute('drop view ?', 'v'), 'INVALID_ARGUMENT');
  });

  it('keeps what a view reads, after its query has been collected', async () => {
    const rows = (n: number): Query<{ n: number }> =>
      spark.push([{ n }]).select(r => ({ n: doubleInNode(r.n) }));
    await rows(1).cache().createView('by_method');
    await spark.sql`create or replace temp view by_sql as select * from ${rows(2)}`.toArray();
    await spark.execute`create or replace temp view by_execute as select * from ${rows(3)}`;
    await (await rows(4).checkpoint()).createView('of_checkpoint');
    await rows(5)
      .selectAsync(async r => r, t.object({ n: t.int }))
      .createView('of_awaited');

    // Once the rows of a later query have gone, those of the views would have too.
    const before = await pushedFiles(spark);
    await rows(6).count();
    const [witness] = (await pushedFiles(spark)).filter(file => !before.includes(file));
    expect(witness).to.be.a('string');
    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc');
    await eventually(async () => {
      collectGarbage();
      return !(await pushedFiles(spark)).includes(witness);
    }, 'the rows of a query with no view are removed');

    const all = names.slice(0, 5).map(name => spark.read.table<{ n: number }>(name));
    const found = all.reduce((a, b) => a.union(b)).select(r => r.n);
    expect(await found.toArray()).to.have.members([2, 4, 6, 8, 10]);
  });

  it('replaces a view, also with a query that reads it', async () => {
    await spark.range(3).createView('odd view');
    await spark.read
      .table<{ value: number }>('odd view')
      .select(r => ({ nextValue: r.value + 1 }))
      .createView('odd view');
    expect(await spark.sql`select sum(next_value) total from \`odd view\``.single()).to.deep.equal({
      total: 6,
    });
  });

  it('keeps the rows of a view that a later view of its name is made from', async () => {
    await spark.push([{ n: 1 }]).createView('by_method');
    await spark.read
      .table<{ n: number }>('by_method')
      .select(r => ({ n: r.n + 1 }))
      .createView('by_method');
    expect(await spark.read.table('by_method').toArray()).to.deep.equal([{ n: 2 }]);
  });

  it('refuses a name that no temporary view can have', async () => {
    for (const name of ['', 'sales.orders', undefined]) {
      await rejection(orders.createView(name), 'INVALID_ARGUMENT');
    }
  });
});
