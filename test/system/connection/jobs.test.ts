import { existsSync, mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Spark } from 'typespark';
import { livyProxy, loseReply, onFirst } from '../../support/livy-proxy.js';
import { nodeProgram } from '../../support/node-program.js';
import { eventually, freshName, listed, livyUrl } from '../../support/own-livy.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

const run = async (file: string, ...args: string[]) =>
  nodeProgram(file, args, { LIVY_URL: await livyUrl() }).ended;
const typespark = (...args: string[]) => run('runtime/cli/main.ts', ...args);

describe('batch jobs', () => {
  it('outlive the example that submits one, and another process waits for the output', async () => {
    const args = [join(scratchFolder(), 'weeks'), freshName()];
    expect(await run('examples/batch-submit.ts', ...args)).to.include({ code: 0, stderr: '' });
    expect(await listed('sessions', 'Submit sales')).to.eql([]);
    expect(await run('examples/batch-wait.ts', ...args)).to.eql({
      code: 0,
      stdout: 'Week 1: 28\nWeek 2: 77\nWeek 3: 126\nWeek 4: 175\n',
      stderr: '',
    });
    expect((await typespark('logs', args[1], '--follow')).code).to.equal(0);
  });

  describe('from one session', () => {
    let proxy: Awaited<ReturnType<typeof livyProxy>>;
    let spark: Spark;

    before(async () => {
      proxy = await livyProxy(await livyUrl());
      spark = await Spark.connect(proxy.url, freshName());
    });

    after(async () => {
      await spark?.close();
      await proxy[Symbol.asyncDispose]();
    });

    it('run once despite a lost reply, stop at a failure with its cause, and tidy up', async () => {
      const [name, out, stagingDirectory] = [
        freshName(),
        scratchFolder(),
        join(scratchFolder(), 'a b'),
      ];
      const labels = await spark.broadcast(new Map([[1, `it's "one" \\ 😀`]]));
      const first = spark
        .push([{ id: 1 }])
        .select(row => ({ label: labels.value.get(row.id) ?? '' }))
        .cache();
      // The job is another application, and has to make these rows for itself.
      expect(await first.count()).to.equal(1);
      const failing = spark.sql`select int(raise_error('no luck')) as n`;
      const writes = [first, failing, first].map((rows, i) =>
        rows
          .writeJson(join(out, `${i}`))
          .append()
          .defer(),
      );
      proxy.interfere = onFirst(/^POST \/batches$/, loseReply);

      const job = await spark.submit(writes, { name, stagingDirectory });
      expect(readdirSync(stagingDirectory)).to.have.length(1);
      const lines: string[] = [];
      for await (const line of job.logs()) lines.push(line);
      const { message } = await rejection(job.wait(), 'JOB_FAILED');

      expect(message)
        .to.include(`Job ${job.id} (${name}) failed with SPARK_ERROR`)
        .and.include('no luck');
      expect(lines.filter(line => line.includes('[typespark-failure]'))).to.have.length(1);
      expect(await listed('batches', name)).to.have.length(1);
      expect(await spark.read.json(join(out, '0')).toArray()).to.eql([
        { label: labels.value.get(1) },
      ]);
      expect(existsSync(join(out, '2'))).to.equal(false);
      expect(readdirSync(stagingDirectory)).to.eql([]);
      const logs = await typespark('logs', '-f', String(job.id));
      expect(logs).to.include({ code: 1, stderr: `${message}\n` });
    });

    it('are listed and killed from the command line, and tidy up then too', async () => {
      const [name, out, stagingDirectory] = [
        freshName(),
        join(scratchFolder(), 'out'),
        scratchFolder(),
      ];
      const endless = spark.sql`select max(hash(id)) as n from range(10000000000000)`;
      const job = await spark.submit([endless.writeJson(out).defer()], {
        name,
        stagingDirectory,
        config: { 'spark.log.level': 'INFO' },
      });
      await rejection(job.wait({ signal: AbortSignal.timeout(100) }), 'ABORTED');
      for await (const line of job.logs()) if (line.includes('Running task')) break;

      expect((await typespark('jobs')).stdout).to.match(
        new RegExp(`^${job.id} +${name}-\\w+ +running`, 'm'),
      );
      expect(await typespark('kill', name)).to.include({
        code: 0,
        stdout: `Killed job ${job.id}.\n`,
      });
      await rejection(job.wait(), 'JOB_NOT_FOUND');
      await eventually(() => readdirSync(stagingDirectory).length === 0, 'its files are gone');
    });

    it('leave no files when they are killed before they start, refused or abandoned', async () => {
      const stagingDirectory = scratchFolder();
      const [abandoned, unrelated] = ['typespark-job-old', 'notes'].map(name =>
        join(stagingDirectory, name),
      );
      for (const folder of [abandoned, unrelated]) {
        mkdirSync(folder);
        utimesSync(folder, 0, 0);
      }
      const writes = [spark.sql`select 1 as n`.writeJson(join(scratchFolder(), 'out')).defer()];
      const job = await spark.submit(writes, { stagingDirectory });
      await job.kill();
      expect(await job.state()).to.equal('killed');
      await rejection(job.wait(), 'JOB_FAILED');

      proxy.interfere = onFirst(/^POST \/batches$/, () => ({ status: 403 }));
      await rejection(spark.submit(writes, { stagingDirectory }), 'AUTH_FAILED');
      await eventually(
        () => readdirSync(stagingDirectory).join() === 'notes',
        'their files are gone',
      );
    });

    it('refuse what is not a list of deferred writes, or cannot be staged', async () => {
      const write = spark.sql`select 1 as n`.writeJson(join(scratchFolder(), 'out')).defer();
      for (const writes of [[], write, [{}]])
        await rejection(spark.submit(writes as never), 'INVALID_ARGUMENT');
      for (const stagingDirectory of [join(import.meta.filename, 'x'), 'nowhere://x']) {
        const { message } = await rejection(
          spark.submit([write], { stagingDirectory }),
          'JOB_FAILED',
        );
        expect(message).to.include('stagingDirectory');
      }
    });
  });

  it('are part of what `typespark doctor` tries', async () => {
    const { code, stdout } = await typespark('doctor');
    expect(
      stdout
        .trimEnd()
        .split('\n')
        .map(line => line.split(/ {2,}/, 2).join(' ')),
    ).to.eql(
      [
        'Server',
        'Spark',
        'Python',
        'pyarrow (driver)',
        'pyarrow (executors)',
        'Node (executors)',
        'Staging',
      ].map(subject => `ok ${subject}`),
      stdout,
    );
    expect(code).to.equal(0);
    expect([
      await listed('sessions', 'typespark-doctor'),
      await listed('batches', 'typespark-doctor'),
    ]).to.eql([[], []]);
  });
});
