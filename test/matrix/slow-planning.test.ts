import { expect } from 'chai';
import { Spark } from 'typespark';
import { eventually, freshName, listed, livyUrl } from '../support/own-livy.js';
import { rejection } from '../support/rejection.js';

describe('a query that is aborted while Spark plans it', () => {
  const name = freshName();
  let spark: Spark;

  /** The optimiser evaluates a call on a literal row by itself, and only then starts the job. */
  async function abortEndlessQueryThatPlansFor(seconds: number): Promise<void> {
    const query = spark.sql`
      select sum(hash(id, slept)) from range(10000000000000),
        (select reflect('java.lang.Thread', 'sleep', bigint(${seconds * 1000})) as slept from values (1))`;
    await query.toSql();
    await rejection(query.toArray({ signal: AbortSignal.timeout(3000) }), 'ABORTED');
    await rejection(spark.sql`select 1`.toArray(), 'SESSION_BUSY');
  }

  before(async () => {
    spark = await Spark.connect(await livyUrl(), name);
  });
  after(() => spark?.close());

  it("has its job stopped even if the planning outlasts Livy's usual 30 s of cancelling", async () => {
    await abortEndlessQueryThatPlansFor(40);
    const isIdle = async () => (await listed('sessions', name))[0].state === 'idle';
    await eventually(isIdle, 'the job is stopped');
    expect(await spark.sql`select 1 as n`.toArray()).to.eql([{ n: 1 }]);
  });

  it('does not keep `close` from ending the session', async () => {
    await abortEndlessQueryThatPlansFor(3600);
    await spark.close();
    expect(await listed('sessions', name)).to.eql([]);
  });
});
