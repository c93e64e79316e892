import { expect } from 'chai';
import type { Spark } from 'typespark';
import { rejection } from '../../support/rejection.js';
import { callsDuring } from '../../support/session-probes.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('pull', () => {
  let spark: Spark;
  before(async () => (spark = await sharedSpark()));

  const ids = (count: number, partitions: number) =>
    spark
      .sql<{ id: number }>(`select id from range(0, ${count}, 1, ${partitions})`)
      .select(r => r.id);

  it('gives every row in order, with other actions in between', async () => {
    let next = 0;
    for await (const id of ids(30_000, 5).pull({ batchSize: 999 })) {
      if (id !== next++) expect.fail(`row ${next - 1} is ${id}`);
      if (id === 7) expect(await ids(3, 1).count()).to.equal(3);
    }
    expect(next).to.equal(30_000);
  });

  it('reads a partition that is too large for one job, in batches larger than a page', async () => {
    const query = spark.sql<{ id: number; noise: Uint8Array }>`
      select id, aes_encrypt(repeat('x', if(id < 40000, 1000, 1)), 'sixteen byte key') noise
      from range(0, 80000, 1, 2)`;
    let next = 0;
    for await (const { id, noise } of query.pull({ batchSize: 3000 })) {
      if (id !== next++ || noise.length > 1000 !== id < 40_000) expect.fail(`row ${id} is wrong`);
    }
    expect(next).to.equal(80_000);
  });

  it('gives nothing for an empty result', async () => {
    const rows = [];
    for await (const id of ids(20_000, 2)
      .where(id => id < 0)
      .pull())
      rows.push(id);
    expect(rows).to.deep.equal([]);
  });

  it('feeds push', async () => {
    const copy = spark.push(ids(30_000, 3).pull());
    expect(await copy.sum(id => id)).to.equal((30_000 * 29_999) / 2);
  });

  it('computes only what is read, and frees the driver when the loop is left', async () => {
    const query = ids(1_000_000_000, 10_000);
    const calls = await callsDuring(query, async () => {
      for await (const id of query.pull()) if (id === 2) break;
    });
    const { cursor } = calls.find(call => call.operation === 'results.pull').args as never;
    const more = query.session.driver.call({ operation: 'results.next_page', args: { cursor } });
    expect((await rejection(more, 'SPARK_ERROR')).message).to.include('KeyError');
  });

  it('stops at the next row once aborted', async () => {
    const stop = new AbortController();
    const rows = ids(5, 1).pull({ signal: stop.signal });
    expect((await rows.next()).value).to.equal(0);
    stop.abort();
    await rejection(rows.next(), 'ABORTED');
  });

  it('fails, rather than ends, when a later partition does', async () => {
    const query = spark.sql`select assert_true(id < 19999, 'late') from range(0, 20000, 1, 9)`;
    let seen = 0;
    const read = async () => {
      for (const rows = query.pull(); !(await rows.next()).done;) seen++;
    };
    expect((await rejection(read, 'SPARK_ERROR')).message).to.include('late');
    expect(seen).to.be.above(0);
  });

  it('refuses a batch size that is not a count', async () => {
    await rejection(ids(1, 1).pull({ batchSize: 0 }).next(), 'INVALID_ARGUMENT');
  });
});
