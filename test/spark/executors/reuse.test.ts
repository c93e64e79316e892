import { spawn, spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { t, udf, type Query } from 'typespark';
import { isRunning } from '../../support/is-running.js';
import { eventually } from '../../support/own-livy.js';
import { sharedSpark } from '../../support/shared-spark.js';

const TASKS = 24;

/** In a container an executor's process ids are its own, and here they would name strangers. */
function isOurWorker(pid: number): boolean {
  const { stdout } = spawnSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)], {
    encoding: 'utf8',
  });
  return /typespark-\w{20}\.mjs/.test(stdout);
}

describe('a Node that outlasts its task', () => {
  let ids: Query<number>;
  before(async () => {
    const spark = await sharedSpark();
    ids = spark.sql<{ id: number }>`select id from range(0, 24, 1, 24)`.select(row => row.id);
  });

  it("takes later tasks, each with its own action's captured values", async () => {
    const pids = new Set<number>();
    for (const offset of [100, 200]) {
      const stamp = udf((id: number) => [process.pid, id + offset], t.array(t.int));
      const stamps = await ids.select(id => stamp(id)).toArray();
      for (const [pid] of stamps) pids.add(pid);
      const expected = Array.from({ length: TASKS }, (_, id) => id + offset);
      expect(stamps.map(([, value]) => value)).to.have.members(expected);
    }
    expect(pids.size).to.be.below(TASKS);
  });

  it('starts the counters of forEach afresh in each', async () => {
    let [count, total] = [0, 0];
    for (let run = 0; run < 2; run++) {
      await ids
        .forEach(id => {
          count++;
          total += id;
        })
        .do();
    }
    expect([count, total]).to.eql([2 * TASKS, TASKS * (TASKS - 1)]);
  });

  it('is replaced if it is killed while it waits', async () => {
    const pidOf = udf((id: number) => process.pid + 0 * id, t.int);
    const pids = ids.select(id => pidOf(id));
    const waiting = [...new Set(await pids.toArray())].filter(isOurWorker);
    expect(waiting).to.have.length.above(0);
    for (const pid of waiting) process.kill(pid, 'SIGKILL');
    await eventually(() => !waiting.some(isRunning), 'the workers have ended');
    expect(await pids.toArray()).to.have.length(TASKS);
  });

  it('ends instead if its function has left a process, a timer or much memory behind', async () => {
    const litter = udf((id: number) => {
      if (id === 0) return [process.pid, spawn('sleep', ['600']).pid!];
      if (id === 1) setInterval(() => undefined, 1000);
      if (id === 2) setInterval(String, 1000, Buffer.alloc(300 * 2 ** 20, 1)).unref();
      return id <= 2 ? [process.pid] : [];
    }, t.array(t.int));
    const pids = await ids.selectMany(id => litter(id)).toArray();
    expect(new Set(pids).size).to.equal(4);
    await eventually(() => !pids.some(isRunning), 'the workers and the child have ended');
  });
});
