import { join } from 'node:path';
import { inspect } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Spark, type SparkEvent } from 'typespark';
import { startPostgresql } from '../support/cluster/postgresql.js';
import { lakehouseOptions } from '../support/lakehouse.js';
import { faithful, livyProxy, loseReply, onFirst } from '../support/livy-proxy.js';
import { freshName, livyUrl } from '../support/own-livy.js';
import { rejection } from '../support/rejection.js';
import { scratchFolder } from '../support/scratch.js';

describe('Tables and databases through a Livy URL', () => {
  const events: SparkEvent[] = [];
  const folder = scratchFolder();
  let proxy: Awaited<ReturnType<typeof livyProxy>>;
  let spark: Spark;

  before(async () => {
    proxy = await livyProxy(await livyUrl());
    const options = await lakehouseOptions(proxy.url, folder);
    spark = await Spark.connect(proxy.url, freshName(), {
      ...options,
      onEvent: event => events.push(event),
    });
  });
  after(async () => {
    await spark.close();
    await proxy[Symbol.asyncDispose]();
  });

  it('changes a table exactly once when the reply is lost, and in a batch job', async () => {
    const path = join(folder, 'counters');
    const start = spark.push([{ id: 1, n: 0 }]);
    await Promise.all([start.writeDelta(path), start.writeTable('ice.db.counters')]);
    const tables = [{ delta: path }, 'ice.db.counters'].map(each =>
      spark.table<{ id: number; n: number }>(each),
    );
    const deferred = [];
    for (const table of tables) {
      await table.schema();
      let lost = 0;
      proxy.interfere = onFirst(
        /POST .*statements$/,
        (...request) => (lost++, loseReply(...request)),
      );
      await table.update(
        () => true,
        r => ({ n: r.n + 1 }),
      );
      proxy.interfere = faithful;
      expect(lost).to.equal(1);
      deferred.push(
        table
          .merge(
            start,
            r => r.id,
            r => r.id,
          )
          .update(r => ({ n: r.n + 10 }))
          .defer(),
      );
    }
    const counts = () =>
      tables[0]
        .union(tables[1])
        .select(r => r.n)
        .toArray();
    expect(await counts()).to.deep.equal([1, 1]);
    await (await spark.submit(deferred)).wait();
    expect(await counts()).to.deep.equal([11, 11]);
  });

  it("shows a database's password in no statement, reply, event, plan or error", async () => {
    const password = 'Tr0ub4dor';
    const database = await startPostgresql(password);
    const seen: unknown[] = [];
    proxy.interfere = async (request, forward) => {
      const reply = await forward();
      const text = request.path.endsWith('upload-file') ? '' : String(request.body);
      const packed = (text.match(/H4sI[\w+/=]+/g) ?? []).map(each =>
        String(gunzipSync(Buffer.from(each, 'base64'))),
      );
      seen.push(text, packed, String(reply.body));
      return reply;
    };
    try {
      const inUrl = { url: `${database.url}?user=tester&password=${password}`, table: 'notes' };
      const apart = { url: database.url, user: 'tester', password, table: 'notes' };
      await spark.push([{ note: 'a' }]).writeJdbc(inUrl);
      for (const options of [inUrl, apart]) {
        const notes = spark.read.jdbc(options);
        expect(await notes.count()).to.equal(1);
        seen.push(await notes.explain(), await notes.toSql(), notes);
      }
      const unknown = {
        ...inUrl,
        url: inUrl.url.replace('postgresql', 'nosuch'),
        options: { driver: 'org.postgresql.Driver' },
      };
      const error = await rejection(spark.read.jdbc(unknown).count(), 'SPARK_ERROR');
      expect(error.message).to.include('password=***');
      seen.push(
        error,
        await rejection(
          () => spark.read.jdbc({ ...apart, tabel: 'x' } as typeof apart),
          'INVALID_ARGUMENT',
        ),
      );
    } finally {
      proxy.interfere = faithful;
      await database.stop();
    }
    const everything = inspect([seen, events], {
      depth: null,
      maxStringLength: null,
      maxArrayLength: null,
    });
    expect(everything).to.include('jdbc.read').and.not.include(password);
  });
});
