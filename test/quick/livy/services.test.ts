import { expect } from 'chai';
import { findJob } from '../../../runtime/connection/batch/find-job.js';
import type { ConnectOptions } from '../../../runtime/connection/livy-session/connect-options.js';
import { openSession } from '../../../runtime/connection/livy-session/open-session.js';
import { createApplication } from '../../../runtime/livy/create-application.js';
import { startHeartbeat } from '../../../runtime/livy/heartbeat.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { runStatement } from '../../../runtime/livy/run-statement.js';
import { LivySession } from '../../../runtime/livy/session.js';
import { virtualTime } from '../../support/clock.js';
import { fabric } from '../../support/gateways/fabric.js';
import { loseReply, onRoute, type Gateway } from '../../support/gateways/gateway.js';
import { lighter } from '../../support/gateways/lighter.js';
import { synapse } from '../../support/gateways/synapse.js';
import { httpServer, type TestServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';
import { withWarnings } from '../../support/warnings.js';
import { findApplication } from '../../../runtime/livy/find-application.js';

const MINUTE = 60_000;
const CREATE = /^POST \/sessions$/;
const NOT_FOUND = () => ({ status: 404 });
const NEVER = new AbortController().signal;

const SERVICES: Record<string, (livy: string) => Promise<Gateway>> = {
  Fabric: fabric,
  Synapse: synapse,
  Lighter: lighter,
  'Lighter at a URL that does not name it': livy => lighter(livy, '/spark'),
};

for (const [title, start] of Object.entries(SERVICES)) {
  describe(`sessions and jobs on ${title}`, () => {
    virtualTime();
    let behind: TestServer;
    let service: Gateway;
    let client: LivyClient;
    /** What every application behind the gateway reports, and when each statement ends. */
    let state: { state: string; log?: string[] };
    let statementsEndAt: number;

    const open = (options: ConnectOptions = {}, opening = {}) =>
      openSession(new LivyClient(service.url), 'nightly', options, opening, NEVER);
    const runningIds = () => service.running().map(({ id }) => id);
    const submit = () =>
      createApplication(
        client,
        {
          collection: 'batches',
          request: { name: 'nightly-00000000000a', conf: {} },
          defaults: { fields: {}, conf: {} },
          shared: false,
        },
        undefined,
      );

    beforeEach(async () => {
      [state, statementsEndAt] = [{ state: 'idle' }, 0];
      let ids = 0;
      behind = await httpServer(({ method, path }) => {
        if (!path.includes('/statements')) return { body: { id: ids++, ...state } };
        const hasEnded = method === 'GET' && performance.now() >= statementsEndAt;
        const end = hasEnded && { state: 'available', output: { status: 'ok' } };
        return { body: { id: 5, state: 'running', ...end } };
      });
      service = await start(behind.url);
      client = new LivyClient(service.url);
      // A long history, in which the name has been used before.
      for (let day = 130; day > 0; day--) {
        const then = new Date(Date.now() - day * 24 * 60 * MINUTE);
        service.backend.add('sessions', day % 50 === 0 ? 'nightly' : 'other', 'killed', then);
      }
    });

    afterEach(async () => {
      await service[Symbol.asyncDispose]();
      await behind[Symbol.asyncDispose]();
    });

    it('reuses one session from run to run, however far down the list it is', async () => {
      const first = await open({ reuse: true });
      await new Promise(resolve => setTimeout(resolve, 2000));
      for (let n = 0; n < 120; n++) service.backend.add('sessions', 'other', 'killed');
      const second = await open({ reuse: true });
      expect([second.info.id, runningIds()]).to.eql([first.info.id, [first.info.id]]);
    });

    it('leaves one session when two programs start it at once', async () => {
      state = { state: 'starting' };
      setTimeout(() => (state = { state: 'idle' }), 30_000);
      const [a, b] = await Promise.all([open({ reuse: true }), open({ reuse: true })]);
      expect([b.info.id, runningIds()]).to.eql([a.info.id, [a.info.id]]);
      const named = await findApplication(client, 'sessions', 'nightly', undefined);
      expect(named.info.id, 'what `typespark kill --session` ends').to.equal(a.info.id);
    });

    for (const reuse of [false, true]) {
      it(`has one session after a lost reply, ${reuse ? 'with' : 'without'} reuse`, async () => {
        service.fault = onRoute(CREATE, loseReply);
        const { info } = await open({ reuse });
        expect(runningIds()).to.eql([info.id]);
      });

      it(`has one session after a request that arrives late, ${reuse ? 'with' : 'without'} reuse`, async () => {
        state = { state: 'starting' };
        setTimeout(() => (state = { state: 'idle' }), 40_000);
        service.fault = onRoute(CREATE, (_, serve) => {
          setTimeout(serve, 20_000);
          return { status: 504 };
        });
        const { info } = await open({ reuse });
        expect(runningIds()).to.eql([info.id]);
      });
    }

    it('is not misled by a passing 404, while it starts a session or ends it', async () => {
      state = { state: 'starting' };
      setTimeout(() => (state = { state: 'idle' }), 5000);
      await open({ reuse: true }).then(session => session.delete(undefined));
      service.fault = onRoute(/^GET \/sessions\/[^/]+$/, NOT_FOUND, 2);
      const session = await open();
      await new LivySession(session).check(undefined);
      service.fault = onRoute(/^DELETE/, NOT_FOUND, 2);
      await session.delete(undefined);
      expect(runningIds()).to.eql([]);
    });

    it('says why a session did not start', async () => {
      state = { state: 'error', log: ['The capacity has no room.'] };
      const { message } = await rejection(open(), 'SESSION_START_FAILED');
      expect(message).to.include('The capacity has no room.');
    });

    it('posts a statement once, and keeps the session active as the service asks', async () => {
      const session = new LivySession(await open());
      const stop = startHeartbeat(session, {
        timeoutInSeconds: undefined,
        keepActive: true,
        endsAt: Infinity,
      });
      const answered: unknown[] = [];
      service.fault = async (route, serve) => {
        const reply = await serve();
        if (route.method !== 'GET')
          answered.push(route.body.code ?? route.rest, (reply.status ?? 200) < 300);
        return reply;
      };
      statementsEndAt = performance.now() + 50_000;
      await runStatement(session, 'work()', { signal: undefined }).finally(stop);
      const keepAlive = title.startsWith('Lighter') ? 'pass' : '/reset-timeout';
      expect(answered).to.eql(['work()', true, keepAlive, true]);
    });

    it('finds a job by its reference, its id and its name', async () => {
      service.backend.add('batches', 'nightly-000000000001', 'dead', new Date(0));
      state = { state: 'running' };
      const { info } = await submit();
      const job = await findJob(service.url, String(info.id));
      expect([job.reference, job.name, await job.state()]).to.eql([
        String(info.id),
        'nightly',
        'running',
      ]);
      await new Promise(resolve => setTimeout(resolve, 2000));
      for (const key of [job.id, 'nightly']) {
        expect((await findJob(service.url, key)).reference).to.equal(job.reference);
      }
      await job.kill();
      expect(await job.state()).to.equal('killed');
    });

    it('never sends a job twice', async () => {
      // A job comes from a session, whose replies have shown what the server is.
      await openSession(client, 'nightly', {}, {}, NEVER);
      service.fault = onRoute(/^POST \/batches$/, () => ({ status: 504 }));
      expect((await rejection(submit(), 'SERVER_UNREACHABLE')).message).to.include(
        'not sent again',
      );
      service.fault = onRoute(/^POST \/batches$/, () => ({ status: 429 }));
      await submit();
      expect(service.backend.entries.filter(each => each.collection === 'batches')).to.have.length(
        1,
      );
    });

    it('warns of an option that the service does not have', async () => {
      const [, warnings] = await withWarnings(() => open({ idleTimeout: '5m' }));
      expect(warnings.join()).to.include('has no `idleTimeout`');
    });

    if (!title.startsWith('Lighter')) {
      it('stays under 100 requests a minute, with ten long waits or a loop of short ones', async () => {
        const sessions = await Promise.all(
          Array.from({ length: 10 }, async () => new LivySession(await open())),
        );
        statementsEndAt = performance.now() + 3 * MINUTE;
        await Promise.all(
          sessions.map(session => runStatement(session, '1', { signal: undefined })),
        );
        for (let n = 0; n < 100; n++) await runStatement(sessions[0], '1', { signal: undefined });
        expect(service.busiestMinute()).to.be.within(80, 99);
      });
    }
  });
}
