import { expect } from 'chai';
import { BatchJob } from '../../../runtime/connection/batch/batch-job.js';
import { findJob } from '../../../runtime/connection/batch/find-job.js';
import { createApplication } from '../../../runtime/livy/create-application.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { skippableClock } from '../../support/clock.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

// The built-in server keeps nothing of a job that it refuses, so this one answers as Apache Livy does.
describe('a job that is listed as starting', () => {
  const MINUTE = 60_000;
  const clock = skippableClock();

  function livyWith({ log, byName }: { log: string[]; byName: boolean }) {
    const job = { id: 0, name: 'nightly', state: 'starting', appId: null, log };
    return httpServer(({ method, path }) => {
      if (method === 'POST') return 'drop';
      if (path.startsWith('/batches?')) return { body: { total: 1, sessions: [job] } };
      return byName || path.startsWith('/batches/0') ? { body: job } : { status: 400 };
    });
  }

  it('fails, and ends its log, when the reply that refused it was lost', async () => {
    await using livy = await livyWith({ log: [], byName: true });
    const creation = {
      collection: 'batches',
      request: { name: 'nightly', conf: {} },
      defaults: { fields: {}, conf: {} },
      shared: false,
    } as const;
    const job = new BatchJob(
      await createApplication(new LivyClient(livy.url), creation, undefined),
    );
    const foundElsewhere = await findJob(livy.url, 'nightly');
    expect(await job.state()).to.equal('starting');

    clock.skipped = MINUTE;
    expect((await rejection(job.wait(), 'JOB_FAILED')).message).to.include('never launched');
    expect(await foundElsewhere.logs().next()).to.include({ done: true });
    expect(await foundElsewhere.state()).to.equal('dead');
  });

  it('is given longer on a server that takes only ids', async () => {
    await using livy = await livyWith({ log: [], byName: false });
    const job = await findJob(livy.url, 0);
    clock.skipped = 9 * MINUTE;
    expect(await job.state()).to.equal('starting');
    clock.skipped = 11 * MINUTE;
    await rejection(job.wait(), 'JOB_FAILED');
  });

  it('may wait for room as long as it likes once it has been launched', async () => {
    await using livy = await livyWith({ log: ['stdout: ', '\nstderr: '], byName: true });
    const job = await findJob(livy.url, 0);
    clock.skipped = 600 * MINUTE;
    expect(await job.state()).to.equal('starting');
  });
});
