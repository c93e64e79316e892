import { expect } from 'chai';
import { BatchJob } from '../../../runtime/connection/batch/batch-job.js';
import { Application } from '../../../runtime/livy/application.js';
import { list } from '../../../runtime/livy/list-applications.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { LivySession } from '../../../runtime/livy/session.js';
import { skippableClock } from '../../support/clock.js';
import { httpServer, type Reply, type TestServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

const NOT_FOUND = { status: 404, body: { msg: "Session 'mine' not found." } };
const INFO = { id: 0, name: 'mine' };

const inState = (state: string, log = ['stdout: ']): Reply => ({ body: { ...INFO, state, log } });
const logOf = (...lines: string[]): Reply => ({ body: { log: ['stdout: ', ...lines] } });

/** Gives these replies in order, and then the last for ever. */
const inTurn =
  (...replies: Reply[]) =>
  () =>
    replies.length > 1 ? replies.shift()! : replies[0];

const found = ({ url }: TestServer, collection: 'sessions' | 'batches') =>
  Application.of(new LivyClient(url), collection, INFO, undefined);

describe('replies that Livy gives while it changes what they describe', () => {
  const post = { method: 'POST', path: '/statements' } as const;

  it('repeats a request for which a live session was not found', async () => {
    const statements = inTurn(NOT_FOUND, { body: { id: 7 } });
    await using livy = await httpServer(({ method }) =>
      method === 'POST' ? statements() : inState('idle'),
    );
    const session = new LivySession(await found(livy, 'sessions'));
    expect(await session.request(post, undefined)).to.eql({ id: 7 });
  });

  it('keeps, and in the end deletes, a session that has lost its name', async () => {
    const byName = inTurn(inState('idle'), NOT_FOUND);
    await using livy = await httpServer(({ path }) =>
      path.includes('mine') ? byName() : inState('idle'),
    );
    const session = new LivySession(await found(livy, 'sessions'));
    await session.request(post, undefined);
    await session.application.delete(undefined);
    const changes = livy.received.filter(({ method }) => method !== 'GET');
    expect(changes.map(({ method, path }) => `${method} ${path}`)).to.eql([
      'POST /sessions/mine/statements',
      'POST /sessions/0/statements',
      'DELETE /sessions/0',
    ]);
  });

  it('calls a session expired that is dead only on its way to being deleted', async () => {
    const states = inTurn(inState('idle'), inState('dead'), NOT_FOUND);
    await using livy = await httpServer(({ path }) => (path.includes('/log') ? logOf() : states()));
    await rejection(
      new LivySession(await found(livy, 'sessions')).check(undefined),
      'SESSION_EXPIRED',
    );
  });

  it("waits for the end of a dead session's log", async () => {
    const logs = inTurn(logOf('starting'), logOf('starting', 'OutOfMemoryError: heap'));
    await using livy = await httpServer(({ path }) =>
      path.includes('/log') ? logs() : inState('dead'),
    );
    const session = new LivySession(await found(livy, 'sessions'));
    const { message } = await rejection(session.check(undefined), 'SESSION_DEAD');
    expect(message).to.include('OutOfMemoryError');
  });

  it('kills a job only once it has been launched', async () => {
    let looks = 0;
    let looksBeforeDeletion = 0;
    await using livy = await httpServer(({ method }) => {
      if (method === 'DELETE') looksBeforeDeletion = looks;
      return ++looks < 4 ? inState('starting', []) : inState('running');
    });
    await new BatchJob(await found(livy, 'batches')).kill();
    expect(looksBeforeDeletion).to.equal(4);
  });

  it('neither repeats lines nor reports a gap when a log is missing for a moment', async () => {
    const logs = inTurn(logOf('a'), NOT_FOUND, logOf('a', 'b'));
    const states = inTurn(...Array<Reply>(3).fill(inState('running')), inState('success'));
    await using livy = await httpServer(({ path }) => (path.includes('/log') ? logs() : states()));
    const lines = [];
    for await (const line of new BatchJob(await found(livy, 'batches')).logs()) lines.push(line);
    expect(lines).to.eql(['a', 'b']);
  });

  it('lists every job that stays, while others are deleted between pages', async () => {
    const jobs = Array.from({ length: 250 }, (_, id) => ({ id }));
    await using livy = await httpServer(({ path }) => {
      const from = Number(path.split('from=')[1]);
      if (from > 0 && jobs.length === 250) jobs.splice(0, 3);
      return { body: { total: jobs.length, sessions: jobs.slice(from, from + 100) } };
    });
    expect(await list(new LivyClient(livy.url), 'batches', undefined)).to.include.deep.members(
      jobs,
    );
  });
});

describe('a job in a state that Livy does not have', () => {
  const clock = skippableClock();

  /** A job of which each poll takes this many minutes. */
  const livyWith = (minutes: number, states: () => Reply) =>
    httpServer(({ path }) => {
      if (path.includes('/log')) return logOf();
      clock.skipped += minutes * 60_000;
      return states();
    });

  it('ends `wait` and `logs` after ten minutes, and is left alone', async () => {
    await using livy = await livyWith(11, () => inState('Evicted'));
    const job = new BatchJob(await found(livy, 'batches'));
    expect((await rejection(job.wait(), 'TIMEOUT')).message).to.include('"evicted"');
    await rejection(job.logs().next(), 'TIMEOUT');
    expect(livy.received.map(({ method }) => method)).not.to.include('DELETE');
  });

  it('is waited for if it moves on sooner', async () => {
    const states = ['Queued', 'Queued', 'Queued', 'Warming', 'Warming', 'success'];
    await using livy = await livyWith(9, inTurn(...states.map(state => inState(state))));
    const job = new BatchJob(await found(livy, 'batches'));
    await job.wait();
    expect(await job.state()).to.equal('success');
  });
});
