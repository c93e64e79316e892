import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { t, udf, type Query, type Spark } from 'typespark';
import { isRunning } from '../../support/is-running.js';
import { eventually } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';
import { sharedSpark } from '../../support/shared-spark.js';

/** `file:line` of the first line of this file that ends with a comment. */
function place(comment: string): string {
  const lines = readFileSync(fileURLToPath(import.meta.url), 'utf8').split('\n');
  return `failures.test.ts:${lines.findIndex(line => line.endsWith(`// ${comment}`)) + 1}`;
}

describe('a function that misbehaves in Node', () => {
  let spark: Spark;
  let rows: Query<{ id: number }>;
  before(async () => {
    spark = await sharedSpark();
    rows = spark.sql`select id from range(0, 300000, 1, 1)`;
  });
  const run = (fn: (id: number) => number, signal?: AbortSignal) => {
    const typed = udf(fn, t.double);
    return rows.sum(row => typed(row.id), { signal });
  };

  function check(id: number): number {
    for (const unlucky of [13]) {
      if (id === unlucky) throw new RangeError(`row ${id} is "unlucky" 😀`); // thrown
    }
    return id;
  }

  it("rejects with its message and the user's lines", async () => {
    const checked = rows.select(row => check(row.id)); // called
    const { message } = await rejection(checked.toArray(), 'FUNCTION_FAILED');
    expect(message).to.include('RangeError: row 13 is "unlucky" 😀');
    expect(message).to.include(place('thrown')).and.include(place('called'));
    expect(message).not.to.include('Traceback');
  });

  it('does the same in forEach, with rows still on their way', async () => {
    const action = rows.forEach(row => void check(row.id));
    const { message } = await rejection(action.do(), 'FUNCTION_FAILED');
    expect(message).to.include('unlucky').and.include(place('thrown'));
  });

  it('reports a thrown value that is not an error', async () => {
    const failing = run(() => {
      throw { reason: 'a [/typespark] b' };
    });
    expect((await rejection(failing, 'FUNCTION_FAILED')).message).to.match(/reason: 'a .* b'/);
  });

  it("passes on Spark's error when the rows themselves fail", async () => {
    const broken = spark.sql<{ id: number }>`
      select if(id < 25000, id, raise_error('bad row')) as id from range(0, 30000, 1, 1)`;
    const same = udf((id: number) => id, t.double);
    const error = await rejection(
      broken.sum(row => same(row.id)),
      'SPARK_ERROR',
    );
    expect(error.message).to.include('bad row');
  });

  it('can print, in any way, without harm to the rows', async () => {
    const total = await run(id => {
      if (id % 100_000 === 0) {
        console.log('printed', id);
        process.stdout.write('\0\0\0\0');
        writeSync(1, 'raw\n');
      }
      return 1;
    });
    expect(total).to.equal(300_000);
  });

  it('fails its task by calling process.exit', async () => {
    const { message } = await rejection(
      run(() => process.exit(0)),
      'FUNCTION_FAILED',
    );
    expect(message).to.include('process.exit(0)').and.include('failures.test.ts');
  });

  it('fails its task by crashing, and its last words are shown', async () => {
    const crashing = run(id => {
      if (id < 15_000) return id;
      console.log('last words');
      return Number(process.kill(process.pid, 'SIGKILL'));
    });
    const { message } = await rejection(crashing, 'FUNCTION_FAILED');
    expect(message).to.include('signal 9').and.include('last words');
  });

  it('is ended by cancelling when it is stuck in a loop', async () => {
    const file = join(scratchFolder(), 'pid');
    const abort = new AbortController();
    const stuck = run(() => {
      writeFileSync(file, String(process.pid));
      for (;;);
    }, abort.signal);
    const pid = () => Number(existsSync(file) && readFileSync(file, 'utf8'));
    await Promise.race([stuck, eventually(pid, 'the function runs')]);
    expect(isRunning(pid())).to.equal(true);

    abort.abort();
    await rejection(stuck, 'ABORTED');
    await eventually(() => !isRunning(pid()), 'the worker has ended');
  });

  it('leaves no process behind, even when the task stops early', async () => {
    const pids = udf(
      (id: number) => (id === 0 ? [process.pid, spawn('sleep', ['600']).pid!] : []),
      t.array(t.int),
    );
    const started = await rows
      .selectMany(row => pids(row.id))
      .take(2)
      .toArray();
    expect(started).to.have.length(2);
    await eventually(() => !started.some(isRunning), 'the worker and its child have ended');
  });

  it('cannot change a captured instance', async () => {
    const tally = new (class {
      seen = [0];
    })();
    const add = (list: number[], id: number) => Reflect.apply(Array.prototype.push, list, [id]);
    await rejection(
      run(id => add(tally.seen, id)),
      'FUNCTION_FAILED',
    );
  });

  it('is refused before the job if it cannot be shipped', async () => {
    const later = async (id: number) => id;
    const client = { socket: new Socket() };
    const pending = Promise.resolve(1);
    const refusals: [() => Promise<unknown>, string][] = [
      [() => run(id => Number(later(id))), 'later'],
      [() => run(id => Number(client.socket.write(String(id)))), 'client.socket'],
      [() => run(id => id + Object.keys(pending).length), 'pending'],
      [() => run(id => id + Object.keys(spark).length), 'spark'],
      [() => run(id => id + Number(process.env.HOME)), 'process.env'],
    ];
    for (const [work, name] of refusals) {
      expect((await rejection(work, 'NOT_SHIPPABLE')).message).to.include(name);
    }
    const large = Array.from({ length: 300_000 }, (_, index) => String(index).repeat(20));
    const error = await rejection(() => run(id => large[id].length), 'CAPTURE_TOO_LARGE');
    expect(error.message).to.include('broadcast');
  });
});
