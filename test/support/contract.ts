// What must hold on every server. Each suite that uses this starts one session and one batch job.
import { expect } from 'chai';
import _ from 'lodash';
import { Spark, type ConnectOptions, type Query } from 'typespark';
import { list } from '../../runtime/livy/list-applications.js';
import { LivyClient } from '../../runtime/livy/livy-client.js';
import { eventually, freshName, listed, python } from './own-livy.js';
import { rejection } from './rejection.js';

export interface Server {
  /** What a user would connect to. */
  readonly url: string;
  /** The Livy that runs the sessions, if the user's server is a gateway in front of it. */
  readonly livy?: string;
  /** A folder that the cluster can write. */
  readonly folder: string;
  readonly options?: ConnectOptions;
}

const ROWS = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `name number ${id * 7919}` }));
type Row = (typeof ROWS)[number];

interface Run extends Server {
  readonly name: string;
  spark: Spark;
  rows: Query<Row>;
}

const sessionsOf = ({ name, livy, url }: Run) => listed('sessions', name, livy ?? url);

const STEPS: Record<string, (run: Run) => Promise<void>> = {
  async 'connects, with one session'(run) {
    run.spark = await Spark.connect(run.url, run.name, run.options);
    expect(await sessionsOf(run)).to.have.length(1);
  },

  async 'runs a query, and reports one that fails'({ spark }) {
    const floor = 97;
    const ids = spark.sql<{ id: number }>`select id from range(100)`;
    expect(await ids.where(row => row.id > floor).toArray()).to.eql([{ id: 98 }, { id: 99 }]);
    await rejection(spark.sql`select nothing from range(1)`.toArray(), 'UNKNOWN_COLUMN');
  },

  async 'pushes rows'(run) {
    run.rows = run.spark.push(ROWS);
    expect(await run.rows.toArray()).to.eql(ROWS);
  },

  async 'runs a function in Node, a `forEach` and a broadcast'({ spark, rows }) {
    const weights = await spark.broadcast([1, 10]);
    const label = (row: Row) => _.kebabCase(row.name) + weights.value[row.id % 2];
    const few = rows.where(row => row.id < 3);
    expect(await few.select(label).toArray()).to.eql(ROWS.slice(0, 3).map(label));

    let total = 0;
    await rows
      .forEach(row => {
        total += weights.value[row.id % 2];
      })
      .do();
    expect(total).to.equal(5.5 * ROWS.length);
  },

  async 'writes, and runs a batch job that another program finds'({
    spark,
    rows,
    url,
    name,
    folder,
    options,
  }) {
    const path = `${folder}/${name}`;
    await rows.where(row => row.id === 0).writeParquet(path);
    const words = await spark.broadcast(['from the job']);
    const more = rows
      .where(row => row.id === 1)
      .select(row => ({ id: row.id, name: _.camelCase(words.value[0]) }));
    const job = await spark.submit([more.writeParquet(path).append().defer()], { name });

    expect(job.name).to.equal(name);
    const found = await Spark.job(url, job.reference, options);
    await found.wait();
    expect([found.id, found.name, await job.state()]).to.eql([job.id, name, 'success']);
    for (const key of [name, job.id]) {
      expect((await Spark.job(url, key, options)).reference).to.equal(job.reference);
    }
    expect(await spark.read.parquet(path).toArray()).to.have.deep.members([
      ROWS[0],
      { id: 1, name: 'fromTheJob' },
    ]);
  },

  async 'lets a second program reuse the session'(run) {
    const { url, name, options } = run;
    const all = await list(new LivyClient(url, options), 'sessions', undefined);
    const ours = all.find(each => each.name?.startsWith(name))!;
    const other = await Spark.connect(url, ours.name!, { ...options, reuse: true });
    expect(await other.push([1, 2]).sum(n => n)).to.equal(3);
    await other.close();
    expect(await sessionsOf(run)).to.have.length(1);
  },

  async 'stops the Spark job on abort, and goes on'({ spark, rows, name, livy, url }) {
    const endless = spark.sql`select max(hash(id)) as n from range(10000000000000)`;
    await endless.toSql();
    await rejection(endless.toArray({ signal: AbortSignal.timeout(5000) }), 'ABORTED');
    expect(await rows.count()).to.equal(ROWS.length);
    const jobs = 'print(len(spark.sparkContext.statusTracker().getActiveJobsIds()))';
    await eventually(
      async () => (await python(name, jobs, undefined, livy ?? url)) === '0',
      'no job runs',
    );
  },

  async 'leaves no session after close'(run) {
    await run.spark.close();
    expect(await sessionsOf(run)).to.eql([]);
  },
};

export type Contract = ReturnType<typeof startContract>;

/** Takes the steps in order, in the background, so that several servers can be tried at once. */
export function startContract(server: Server) {
  const run = { ...server, name: freshName() } as Run;
  let previous: Promise<unknown> = Promise.resolve();
  const outcomes = Object.values(STEPS).map(step => {
    const outcome = previous.then(() => step(run));
    previous = outcome.catch(() => undefined);
    return outcome;
  });
  return { outcomes };
}

/** Adds a test for each step to the suite that calls it. */
export function keepsTheContract(contract: () => Contract): void {
  for (const [index, title] of Object.keys(STEPS).entries())
    it(title, () => contract().outcomes[index]);
}
