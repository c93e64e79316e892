import { once } from 'node:events';
import { expect } from 'chai';
import { Spark } from 'typespark';
import { isRunning } from '../../support/is-running.js';
import { livyProxy, loseReply, onFirst } from '../../support/livy-proxy.js';
import { nodeProgram } from '../../support/node-program.js';
import { eventually, freshName, listed, livyUrl, python } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { withWarnings } from '../../support/warnings.js';

describe("a session's life", () => {
  describe('from a lost reply to the death of its driver', () => {
    const name = freshName();
    let proxy: Awaited<ReturnType<typeof livyProxy>>;
    let spark: Spark;
    let warning: Promise<Error[]>;

    before(async () => {
      proxy = await livyProxy(await livyUrl(), onFirst(/^POST \/sessions$/, loseReply));
      warning = once(process, 'warning');
      spark = await Spark.connect(proxy.url, name, {
        heartbeatTimeoutInSecond: 6,
        config: { 'spark.master': 'local[7]', 'spark.sql.shuffle.partitions': 3 },
      });
    });

    after(async () => {
      await spark?.close();
      await proxy[Symbol.asyncDispose]();
    });

    it('is created once', async () => {
      expect(await listed('sessions', name)).to.have.length(1);
    });

    it('has the settings that were asked for, and says which were overruled', async () => {
      const [{ message }] = await warning;
      expect(message).to.match(/overruled.*spark\.master is "[^"]+", not "local\[7\]"\.$/);
      expect(message).not.to.include('shuffle');
      expect(await python(name, "print(spark.conf.get('spark.sql.shuffle.partitions'))")).to.equal(
        '3',
      );
    });

    it('shows neither value of a secret setting to a program that reuses it with another', async () => {
      await python(name, "spark.conf.set('spark.db.password', 'the old one')");
      const [session] = await listed('sessions', name);
      const options = { reuse: true, config: { 'spark.db.password': 'the new one' } };
      const [, warnings] = await withWarnings(async () => {
        await (await Spark.connect(await livyUrl(), session.name, options)).close();
      });
      expect(warnings.join()).to.include('spark.db.password is "***", not "***"');
    });

    it('has heartbeats while it is idle, and holds off the idle timeout', async () => {
      const before = proxy.received.length;
      await eventually(() => proxy.received.length > before, 'a heartbeat comes');
      expect(proxy.received[before].path).to.include(`/sessions/${name}`);
      await eventually(
        () => proxy.received.some(({ path }) => path.endsWith('/connect')),
        'it is marked active',
      );
    });

    it('rejects the running call and those behind it when its driver is killed', async () => {
      const query = spark.sql`select sum(hash(id)) as total from range(10000000000000)`;
      await query.toSql();
      const pid = Number(
        await python(name, 'print(sc._jvm.java.lang.ProcessHandle.current().pid())'),
      );
      proxy.received.length = 0;
      // The deadline would make these ABORTED.
      const signal = AbortSignal.timeout(25_000);
      const calls = [1, 2, 3].map(() => rejection(query.toArray({ signal }), 'SESSION_DEAD'));
      await eventually(() => proxy.received.length > 30, 'the query runs');
      process.kill(pid, 'SIGKILL');
      for (const { message } of await Promise.all(calls))
        expect(message).to.include('Its log ends');
    });

    it('is deleted on close', async () => {
      proxy.interfere = onFirst(/^DELETE/, loseReply);
      await spark.close();
      expect(await listed('sessions', name)).to.eql([]);
    });
  });

  it("leaves no Python behind when its driver dies while Spark's error is being read", async () => {
    const name = freshName();
    await using spark = await Spark.connect(await livyUrl(), name);
    const dieOnError = `
import os, signal, time
from pyspark.errors.exceptions import captured
driver, convert = sc._jvm.java.lang.ProcessHandle.current().pid(), captured.convert_exception
def die_first(error):
    os.kill(driver, signal.SIGKILL)
    time.sleep(0.5)
    return convert(error)
captured.convert_exception = die_first
print(os.getpid())`;
    const pid = Number(await python(name, dieOnError));
    await rejection(spark.sql`select raise_error('no') from range(1)`.toArray(), 'SESSION_DEAD');
    await eventually(() => !isRunning(pid), 'its Python has ended');
  });

  it('shows the cause when it dies while starting, without secrets, and is deleted', async () => {
    const name = freshName();
    const config = { 'spark.extraListeners': 'no.such.Listener', 'spark.my.password': 'Listener' };
    const { message } = await rejection(
      Spark.connect(await livyUrl(), name, { config }),
      'SESSION_START_FAILED',
    );
    expect(message.split('Its log ends')[0]).to.include('ClassNotFoundException: no.such.***');
    expect(await listed('sessions', name)).to.eql([]);
  });

  it('is deleted when connecting is aborted before its id is known', async () => {
    const name = freshName();
    const stop = new AbortController();
    const abortOnArrival = onFirst(/^POST \/sessions$/, async (_, forward) => {
      await forward();
      stop.abort();
      return 'hang';
    });
    await using proxy = await livyProxy(await livyUrl(), abortOnArrival);
    await rejection(Spark.connect(proxy.url, name, { signal: stop.signal }), 'ABORTED');
    expect(await listed('sessions', name)).to.eql([]);
  });

  it('is deleted when the program is terminated while it starts', async () => {
    const name = freshName();
    const program = nodeProgram('test/system/livy/programs/endless.ts', [
      await livyUrl(),
      name,
      'own',
    ]);
    await eventually(async () => (await listed('sessions', name)).length > 0, 'it is created');
    program.child.kill('SIGTERM');
    expect(await program.ended).to.eql({ code: 143, stdout: '', stderr: '' });
    expect(await listed('sessions', name)).to.eql([]);
  });

  it('is deleted when the program ends without closing it, and shows no progress in a pipe', async () => {
    const name = freshName();
    const program = nodeProgram('test/system/livy/programs/forgets-to-close.ts', [
      await livyUrl(),
      name,
    ]);
    expect(await program.ended).to.eql({ code: 0, stdout: 'connected\n', stderr: '' });
    expect(await listed('sessions', name)).to.eql([]);
  });
});
