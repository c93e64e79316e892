import { randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { Spark, t, udf, type ConnectOptions, type SparkEvent } from 'typespark';
import { connect } from '../../../runtime/connection/livy-session/connect.js';
import { compatibleGateway } from '../../support/compatible-gateway.js';
import {
  faithful,
  livyProxy,
  loseReply,
  onFirst,
  type Interference,
} from '../../support/livy-proxy.js';
import { nodeProgram } from '../../support/node-program.js';
import {
  deleteSession,
  eventually,
  freshName,
  listed,
  livyUrl,
  python,
} from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { lighter } from '../../support/gateways/lighter.js';

const REQUEST_TIMEOUT = 3000;
const STATEMENT = /^POST .*\/statements$/;
const POLL = /^GET .*\/statements\/\d+$/;

describe('a session behind an unreliable gateway', () => {
  const name = freshName();
  const events: SparkEvent[] = [];
  let proxy: Awaited<ReturnType<typeof livyProxy>>;
  let spark: Spark;

  const attach = (options?: ConnectOptions) =>
    Spark.connect(proxy.url, name, { reuse: true, ...options });
  const echo = (n: number, session = spark) =>
    session.sql<{ n: number }>`select ${n} as n`.single();
  const endless = (session = spark) =>
    session.sql`select sum(hash(id)) as total from range(10000000000000)`;
  const requests = (pattern: RegExp) =>
    proxy.received.filter(({ method, path }) => pattern.test(`${method} ${path}`));

  /** Livy runs one statement at a time, so this returns only if the last one has ended. */
  async function expectNoJob(): Promise<void> {
    const active = 'print(len(sc.statusTracker().getActiveJobsIds()))';
    await eventually(
      async () => (await python(name, active, AbortSignal.timeout(30_000))) === '0',
      'no job runs',
    );
  }

  before(async () => {
    proxy = await livyProxy(await livyUrl(), onFirst(/^POST \/sessions$/, loseReply));
    spark = await attach({ requestTimeout: REQUEST_TIMEOUT, onEvent: event => events.push(event) });
  });

  beforeEach(() => {
    proxy.interfere = faithful;
    proxy.received.length = events.length = 0;
  });

  after(async () => {
    await spark?.close();
    await deleteSession(name);
    await proxy[Symbol.asyncDispose]();
  });

  it('appends every row exactly once, whatever happens to requests and replies', async () => {
    const late: Promise<unknown>[] = [];
    const faults: Record<string, Interference> = {
      none: faithful,
      'request dropped': () => 'drop',
      'reply dropped': loseReply,
      'refused with 503': () => ({ status: 503 }),
      'refused with 429': () => ({ status: 429, headers: { 'retry-after': '0' } }),
      'done, then 504': (_, forward) => forward().then(() => ({ status: 504 })),
      'done, then 500': (_, forward) => forward().then(() => ({ status: 500 })),
      'reply delayed': (_, forward) => forward().then(reply => setTimeout(150, reply)),
      'delivered twice': (_, forward) => forward().then(() => forward()),
      'dropped, but delivered late': (_, forward) => {
        late.push(setTimeout(700).then(() => forward()));
        return 'drop';
      },
    };
    // Polls far outnumber the requests that change something, so each kind has its own schedule.
    const schedule = fc.array(fc.constantFrom(...Object.keys(faults)), {
      minLength: 4,
      maxLength: 6,
    });
    const folder = join(scratchFolder(), 'rows');
    const expected: number[] = [];
    const append = (id: number) => {
      expected.push(id);
      return spark.push([{ id }]).writeParquet(folder).append();
    };

    await fc.assert(
      fc.asyncProperty(schedule, schedule, async (changes, reads) => {
        const left = { POST: [...changes], GET: [...reads] };
        proxy.interfere = (request, forward) =>
          faults[left[request.method as 'GET' | 'POST'].shift() ?? 'none'](request, forward);
        await Promise.all([append(expected.length), append(expected.length)]);
      }),
      { numRuns: 6, endOnFailure: true },
    );
    // Each fault also strikes the write's own statement, whatever the schedules happened to hit.
    for (const fault of Object.values(faults)) {
      proxy.interfere = onFirst(STATEMENT, fault);
      await append(expected.length);
    }
    await Promise.all(late);

    const landed = spark.read.parquet<{ id: number }>(folder).orderBy(row => row.id);
    expect(await landed.select(row => row.id).toArray()).to.eql(expected);
  });

  it('never takes part of an upload for the whole', async () => {
    const truncate = (paths: string) => `
from pyspark import SparkFiles
for uri in sc.listFiles:
    if '/push-' in uri or '/typespark-broadcast-' in uri:
        for path in [${paths}]: open(path, 'w').close()`;
    const driversCopy = "SparkFiles.get(uri.rpartition('/')[2])";

    const recovered = spark.push([1, 2]);
    await recovered.toSql();
    await python(name, truncate(driversCopy));
    expect(await recovered.toArray()).to.eql([1, 2]);

    const words = await spark.broadcast(['a', 'b']);
    await python(name, truncate(driversCopy));
    const wordAt = udf((index: number) => words.value[index], t.string);
    expect(await recovered.select(n => wordAt(n - 1)).toArray()).to.eql(['a', 'b']);

    const lost = spark.push([3]);
    await lost.toSql();
    await python(name, truncate(`${driversCopy}, uri.partition(':')[2]`));
    await rejection(lost.toArray(), 'BUNDLE_NOT_FOUND');
  });

  it('finishes a job despite a 502, and a reply that never comes, while polling', async () => {
    for (const outcome of [{ status: 502 }, 'hang'] as const) {
      let struck = false;
      proxy.interfere = onFirst(POLL, () => ((struck = true), outcome));
      expect([await echo(1), struck]).to.eql([{ n: 1 }, true]);
    }
  });

  it('fails every queued call when the server stays away, and works again once it is back', async () => {
    await using other = await attach({ retryTimeout: 200 });
    const query = other.sql<{ n: number }>`select 1 as n`;
    await query.toSql();
    proxy.interfere = () => ({ status: 503 });
    const errors = await Promise.all(
      [1, 2, 3].map(() => rejection(query.toArray(), 'SERVER_UNREACHABLE')),
    );
    expect(new Set(errors)).to.have.length(1);
    proxy.interfere = faithful;
    expect(await query.toArray()).to.eql([{ n: 1 }]);
  });

  it('gets the result of a statement that is seen without its output', async () => {
    let halfUpdated = 0;
    proxy.interfere = async (_, forward) => {
      const reply = await forward();
      if (String(reply.body).includes('"state":"available","output":null')) halfUpdated++;
      return reply;
    };
    expect(await echo(1)).to.eql({ n: 1 });
    // Apache Livy gives such a reply only now and then.
    if (!process.env.LIVY_URL) expect(halfUpdated).to.be.above(0);
  });

  it('keeps polling a statement that is waiting', async () => {
    let waiting = 0;
    proxy.interfere = async (_, forward) => {
      const reply = await forward();
      if (String(reply.body).includes('"waiting"')) waiting++;
      return reply;
    };
    const other = python(name, 'import time; time.sleep(1.5)');
    await setTimeout(500);
    expect(await echo(2)).to.eql({ n: 2 });
    expect(waiting).to.be.above(2);
    await other;
  });

  it('stops the Spark job when the deadline passes', async () => {
    await rejection(endless().toArray({ signal: AbortSignal.timeout(1500) }), 'ABORTED');
    await expectNoJob();
  });

  it('stops the Spark job of a query whose many CSV files were opened in threads', async () => {
    const folder = scratchFolder();
    for (let n = 0; n < 30; n++) writeFileSync(join(folder, `${n}.csv`), `n\n${n}\n`);
    const files = spark.read.csv<{ n: number }>(folder);
    expect(await files.count()).to.equal(30);
    const query = spark.sql`select sum(hash(id, n)) from range(10000000000000), ${files}`;
    await query.toSql();
    await rejection(query.toArray({ signal: AbortSignal.timeout(3000) }), 'ABORTED');
    await expectNoJob();
  });

  it('stops the Spark job after Python threads have swapped their connections to the JVM', async () => {
    const query = endless();
    await query.toSql();
    const useThreadsOnce = `
import time
from concurrent.futures import ThreadPoolExecutor
def sql_after_threads(text, sleep=sc._jvm.java.lang.Thread.sleep):
    del spark.sql
    with ThreadPoolExecutor(2) as pool:
        for _ in range(2):
            pool.submit(sleep, 200)
            time.sleep(0.1)
    return spark.sql(text)
spark.sql = sql_after_threads`;
    await python(name, useThreadsOnce);
    await rejection(query.toArray({ signal: AbortSignal.timeout(1500) }), 'ABORTED');
    await expectNoJob();
    expect(await python(name, "print('sql' in vars(spark))")).to.equal('False');
  });

  it('says that it is busy while Spark plans an aborted query, and then works again', async () => {
    // The optimiser evaluates calls on literal rows by itself, with no job.
    const slowToPlan = spark.sql`select reflect('java.lang.Thread', 'sleep', 18000L) from values (1)`;
    await slowToPlan.toSql();
    await rejection(slowToPlan.toArray({ signal: AbortSignal.timeout(1000) }), 'ABORTED');

    const folder = join(scratchFolder(), 'rows');
    const [{ message }] = await Promise.all([
      rejection(spark.sql`select 1 as n`.writeJson(folder).append(), 'SESSION_BUSY'),
      rejection(echo(1), 'SESSION_BUSY'),
      rejection(attach(), 'SESSION_BUSY'),
    ]);
    const [{ id }] = await listed('sessions', name);
    expect(message).to.include(`typespark kill --session ${id}`);
    await rejection(echo(2), 'SESSION_BUSY');

    const isIdle = async () => (await listed('sessions', name))[0].state === 'idle';
    await eventually(isIdle, 'the planning ends');
    expect([await echo(3), existsSync(folder)]).to.eql([{ n: 3 }, false]);
  });

  for (const [when, fault] of Object.entries<Interference>({
    'it was sent twice': loseReply,
    'its id never came back': (_, forward) => forward().then(() => 'hang'),
  })) {
    it(`stops the Spark job on abort when ${when}`, async () => {
      const query = endless();
      await query.toSql();
      proxy.interfere = onFirst(STATEMENT, fault);
      await rejection(query.toArray({ signal: AbortSignal.timeout(1000) }), 'ABORTED');
      await expectNoJob();
    });
  }

  it('does not run an aborted statement that arrives late', async () => {
    const query = endless();
    await query.toSql();
    let deliver = (): unknown => expect.fail('nothing was sent');
    proxy.interfere = onFirst(STATEMENT, (_, forward) => ((deliver = forward), 'hang'));
    await rejection(query.toArray({ signal: AbortSignal.timeout(300) }), 'ABORTED');
    await deliver();
    await expectNoJob();
  });

  it('stops the Spark job on Ctrl-C, and exits unless the program has a handler', async () => {
    for (const mode of ['plain', 'handled']) {
      const program = nodeProgram('test/system/livy/programs/endless.ts', [proxy.url, name, mode]);
      await eventually(() => program.output.stdout.includes('running'), 'the query runs');
      program.child.kill('SIGINT');
      const { code, stdout, stderr } = await program.ended;
      expect([code, stdout.replaceAll('running\n', ''), stderr]).to.eql(
        mode === 'plain' ? [130, '', ''] : [0, 'handler\nABORTED\nthen 1\n', ''],
      );
      await expectNoJob();
    }
  });

  it('gives hundreds of concurrent actions, from two programs, their own results', async () => {
    await using other = await attach();
    const ranges = [spark, other].map(session => session.sql<{ n: number }>`values (1) t(n)`);
    const numbers = Array.from({ length: 200 }, (_, i) => i);
    const results = numbers.map(i => ranges[i % 2].select(row => row.n * i).toArray());
    expect((await Promise.all(results)).flat()).to.eql(numbers);
  });

  it('gets a result that Livy has stopped retaining, without running it again', async () => {
    const folder = join(scratchFolder(), 'rows');
    const rows = spark.sql`select 1 as n`;
    await rows.toSql();
    proxy.interfere = onFirst(POLL, async (_, forward) => {
      for (let i = 0; i < 8; i++) await python(name, 'pass');
      return forward();
    });
    proxy.received.length = 0;
    await rows.writeJson(folder).append();
    expect(requests(STATEMENT).filter(({ body }) => body.includes(folder))).to.have.length(2);
    expect(await spark.read.json(folder).count()).to.equal(1);
  });

  it('carries large arguments and results outside the polls, and keeps nothing of them', async () => {
    const driver = await connect(proxy.url, name, { reuse: true });
    const key = `é😀${randomBytes(11_000_000).toString('hex')}`;
    const { settings } = await driver.call<{ settings: object }>({
      operation: 'session.describe',
      args: { settings: [key] },
    });
    await driver.close();
    expect(Object.keys(settings)[0] === key, 'the same text comes back').to.equal(true);
    expect(Math.max(...requests(STATEMENT).map(({ body }) => body.length))).to.be.below(1000);
    expect(requests(/upload-file/)).to.have.length(1);
    const files = 'print(sc.listFiles, os.listdir(pyspark.SparkFiles.getRootDirectory()))';
    expect(await python(name, `import os, pyspark; ${files}`)).not.to.include('typespark-call');
  });

  it('does not repeat a call on Lighter when a statement that waits for it is refused', async () => {
    const [{ id }] = await listed('sessions', name);
    await using service = await lighter(await livyUrl());
    service.backend.add('sessions', name, 'idle').path = `/sessions/${id}`;
    await using other = await Spark.connect(service.url, name, { reuse: true });
    // It is long enough that a refusal of its own statement would have it sent again.
    const slow = other.sql`select ${'x'.repeat(6000)} as text, reflect('java.lang.Thread', 'sleep', 4000 + id) as nap from range(1)`;
    await slow.toSql();
    let starts = 0;
    service.fault = ({ body: { code = '' } }, serve) => {
      if (String(code).includes('.start(')) starts++;
      return String(code).includes('.send(') ? { status: 403 } : serve();
    };
    await rejection(slow.toArray(), 'AUTH_FAILED');
    expect(starts).to.equal(1);
  });

  it('says at once that Spark 3.4 is too old, in statements that Livy 0.7 can run', async () => {
    const forget = "[sys.modules.pop(n) for n in list(sys.modules) if n.startswith('typespark_')]";
    const age = "version, pyspark.__version__ = pyspark.__version__, '3.4.1+amzn.2'";
    const uninstall =
      'finders = sys.meta_path[:]; sys.meta_path[:] = [f for f in finders if not hasattr(f, "_package")]';
    await python(
      name,
      `import sys, pyspark; kept = dict(sys.modules); ${forget}; ${uninstall}; ${age}`,
    );
    const { message } = await rejection(attach(), 'SESSION_START_FAILED').finally(() =>
      python(
        name,
        'sys.modules.update(kept); sys.meta_path[:] = finders; pyspark.__version__ = version',
      ),
    );
    expect(message).to.include('Spark 3.5 or 4').and.include('This cluster has Spark 3.4.1');

    // On Python 3.8 or later, that release fails on code of more than one Python statement.
    await spark.push([1]).count();
    const sent = requests(STATEMENT).map(({ body }) => JSON.parse(String(body)).code);
    const count = `import ast; print({len(ast.parse(code).body) for code in ${JSON.stringify(sent)}})`;
    expect(await python(name, count)).to.equal('{1}');
  });

  it('lets a second program find the session, its helper and its uploads', async () => {
    let made = 0;
    const content = () => (made++, Buffer.from('content'));
    for (let run = 0; run < 2; run++) {
      const driver = await connect(proxy.url, name, { reuse: true });
      await Promise.all([driver.upload('kept.txt', content), driver.upload('kept.txt', content)]);
      await driver.close();
    }
    expect([made, requests(/upload-file/).length, requests(/^POST \/sessions$/).length]).to.eql([
      1, 1, 0,
    ]);
    expect(await listed('sessions', name)).to.have.length(1);
  });

  it('leaves no views behind, and nothing of a program that has closed', async () => {
    const state = `
import sys
clients = [m._clients for n, m in sys.modules.items() if n.startswith('typespark_') and n.endswith('.dispatch')]
print(len(spark.catalog.listTables()), sum(map(len, clients)))`;
    const before = await python(name, state);
    {
      await using other = await attach();
      const rows = other.push([{ id: 1 }]);
      expect(await rows.union(rows).count()).to.equal(2);
      await rejection(other.sql`select raise_error('no') from ${rows}`.toArray(), 'SPARK_ERROR');
    }
    expect(await python(name, state))
      .to.equal(before)
      .and.match(/^0 [1-9]/);
  });

  it('reports each statement with its SQL and its time, in one request plus polls', async () => {
    const query = spark.sql<{ id: number }>`select id from range(3)`.where(row => row.id > 0);
    const sql = await query.toSql();
    proxy.received.length = events.length = 0;
    await query.toArray();
    const statements = events.filter(event => event.kind === 'statement');
    expect(statements).to.have.length(1);
    expect(statements[0])
      .to.include({ error: undefined })
      .and.have.property('milliseconds')
      .above(0);
    expect(sql).to.include(statements[0].sql);
    expect(requests(STATEMENT).filter(({ body }) => body.includes('range(3)'))).to.have.length(1);
  });

  it('finishes writes on close, and refuses everything else', async () => {
    const other = await attach({ headers: { 'X-Api-Key': 'hunter2' } });
    expect(inspect(other, { depth: null, showHidden: true })).not.to.include('hunter2');
    const folder = join(scratchFolder(), 'rows');
    const query = endless(other);
    await query.toSql();
    void other.sql`select 1 as n`.writeJson(folder);
    await other.close();
    await rejection(query.toArray(), 'SESSION_CLOSED');
    await other.close();
    expect(await spark.read.json(folder).count()).to.equal(1);

    const third = await attach();
    const running = rejection(endless(third).toArray(), 'SESSION_CLOSED');
    await setTimeout(1000);
    await Promise.all([third.close(), running]);
    await expectNoJob();
  });

  it('works through a gateway that takes only ids, and spares a session that took over ours', async () => {
    let sessionName = name;
    await using gateway = await livyProxy(
      await livyUrl(),
      compatibleGateway(real => (real === name ? sessionName : real)),
    );
    await using other = await Spark.connect(`${gateway.url}/api/v1/`, name, { reuse: true });
    expect(await other.push(['a', 'b']).count()).to.equal(2);
    sessionName = 'stranger';
    gateway.received.length = 0;
    await rejection(echo(1, other), 'SESSION_EXPIRED');
    await rejection(other.push([1]).count(), 'SESSION_EXPIRED');
    await other.close();
    expect(gateway.received.filter(({ method }) => method !== 'GET')).to.eql([]);
  });

  it("says so when the session's Python has been restarted", async () => {
    await using other = await attach();
    const forget = "[sys.modules.pop(n) for n in list(sys.modules) if n.startswith('typespark_')]";
    await python(name, `import sys; kept = dict(sys.modules); ${forget}`);
    expect((await rejection(echo(1, other), 'SESSION_EXPIRED')).message).to.include('restarted');
    await python(name, 'sys.modules.update(kept)');
  });

  it('says that the session expired when it goes while we poll', async () => {
    const query = endless();
    await query.toSql();
    proxy.interfere = (_, forward) => deleted.then(() => forward());
    let deleted = Promise.resolve();
    const running = rejection(query.toArray(), 'SESSION_EXPIRED');
    await eventually(() => requests(POLL).length > 20, 'the query runs');
    deleted = deleteSession(name);
    expect((await running).message)
      .to.include('has expired')
      .and.include('Its log ends');
    await rejection(echo(1), 'SESSION_EXPIRED');
  });
});
