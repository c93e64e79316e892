import { expect } from 'chai';
import fc from 'fast-check';
import { findJob } from '../../../runtime/connection/batch/find-job.js';
import { stableName, uniqueName, withoutSuffix } from '../../../runtime/livy/application-name.js';
import { explainLog } from '../../../runtime/livy/explain-log.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

describe('names on Livy', () => {
  it('stand in a path unchanged, are never taken for ids, and keep different names apart', () => {
    const name = fc.oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.stringMatching(/^[\d. /a]+$/),
    );
    fc.assert(
      fc.property(name, name, (a, b) => {
        expect(stableName(a))
          .to.match(/^\w[\w .-]*$/)
          .and.not.match(/^\d+$/);
        expect(stableName(a) === stableName(b)).to.equal(a === b);
        expect(withoutSuffix(uniqueName(a))).to.equal(stableName(a));
      }),
    );
  });
});

describe('a log in an error', () => {
  it('starts with each cause once, and leaves out stack frames', () => {
    const log = [
      'stdout: ',
      '26/01/01 10:00:00 ERROR SparkContext: Error initializing SparkContext.',
      'java.lang.RuntimeException: could not start',
      '\tat org.example.Main.main(Main.java:1)',
      'Caused by: java.io.IOException: disk full',
      '\t... 12 more',
      '26/01/01 10:00:01 WARN RSCDriver: Error during cancel job.',
      'java.lang.NullPointerException: no context',
      'Exception in thread "main" java.lang.RuntimeException: could not start',
      '\nstderr: ',
    ];
    expect(explainLog(log).split('\n')).to.eql([
      'java.lang.RuntimeException: could not start',
      'Caused by: java.io.IOException: disk full',
      'Its log ends:',
      ...[1, 2, 4, 6, 7, 8].map(index => `  ${log[index]}`),
    ]);
  });
});

describe('a job behind a gateway that pages lists and takes only ids', () => {
  const jobs = ['nightly-00000000000a', 'other', 'nightly-00000000000b'].map((name, id) => ({
    id,
    name,
  }));
  const gateway = (windows: string[][]) =>
    httpServer(({ path }) => {
      const { pathname, searchParams } = new URL(path, 'http://gateway');
      const from = Number(searchParams.get('from'));
      if (pathname === '/batches')
        return { body: { total: 3, sessions: jobs.slice(from, from + 2) } };
      if (pathname === '/batches/2/log')
        return { body: { log: ['stdout: ', ...windows.shift()!] } };
      if (pathname !== '/batches/2') return { status: 400 };
      return { body: { ...jobs[2], state: windows.length > 1 ? 'Warming' : 'SUCCESS' } };
    });

  it('is found by name, newest first', async () => {
    await using livy = await gateway([[], []]);
    const job = await findJob(livy.url, 'nightly');
    expect([job.id, job.name, await job.state()]).to.eql([2, 'nightly', 'running']);
    await rejection(findJob(livy.url, 'night'), 'JOB_NOT_FOUND');
  });

  it('streams each line of a sliding log once, and owns up to a gap', async () => {
    await using livy = await gateway([
      ['a', 'b', 'b'],
      ['b', 'b', 'c'],
      ['x', 'y'],
    ]);
    const lines = [];
    for await (const line of (await findJob(livy.url, 2)).logs()) lines.push(line);
    expect(lines.join(' ')).to.match(/^a b b c \[Livy dropped[^\]]*\] x y$/);
  });
});
