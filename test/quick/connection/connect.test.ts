import { expect } from 'chai';
import { connect } from '../../../runtime/connection/livy-session/connect.js';
import { SparkMaster } from '../../../runtime/connection/livy-session/spark-master.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

describe('SparkMaster', () => {
  it("gives Spark's master URLs", () => {
    expect([
      SparkMaster.local(),
      SparkMaster.local(4),
      SparkMaster.standalone('host'),
      SparkMaster.standalone('host', 1),
      SparkMaster.yarn(),
      SparkMaster.kubernetes('https://host:6443'),
    ]).to.eql([
      'local[*]',
      'local[4]',
      'spark://host:7077',
      'spark://host:1',
      'yarn',
      'k8s://https://host:6443',
    ]);
  });

  it('refuses what Spark would', async () => {
    for (const cores of [0, -1, 1.5, NaN])
      await rejection(() => SparkMaster.local(cores), 'INVALID_ARGUMENT');
    for (const host of ['', 'a b', 'spark://host']) {
      await rejection(() => SparkMaster.standalone(host), 'INVALID_ARGUMENT');
    }
  });
});

describe('connect', () => {
  it('refuses a bad target without showing a password in it', async () => {
    for (const target of ['', 'livy:8998', 'ann:hunter2@livy:8998', 'http://', undefined]) {
      const { message } = await rejection(connect(target as string, 'App'), 'INVALID_ARGUMENT');
      expect(message).not.to.include('hunter2');
    }
  });

  it('refuses bad options before it sends anything', async () => {
    await using livy = await httpServer(() => ({}));
    await rejection(connect(livy.url, ''), 'INVALID_ARGUMENT');
    for (const options of [
      { naming: 'camel' },
      { startTimeout: NaN },
      { requestTimeout: '5s' },
      { proxy: 'x' },
      { numExecutors: '4' },
      { config: { 'spark.a': undefined } },
    ]) {
      await rejection(connect(livy.url, 'App', options as never), 'INVALID_ARGUMENT');
    }
    await rejection(connect(livy.url, 'App', { signal: AbortSignal.abort() }), 'ABORTED');
    expect(livy.received).to.eql([]);
  });

  it('names a server that cannot be reached', async () => {
    await using livy = await httpServer(() => 'drop');
    const { message } = await rejection(connect(livy.url, 'App'), 'SERVER_UNREACHABLE');
    expect(message).to.include(livy.url);
  });

  it('does not wait on a server that is not Livy', async () => {
    await using other = await httpServer(() => ({ body: { status: 'ok' } }));
    await rejection(connect(other.url, 'App'), 'REQUEST_FAILED');
  });

  it('sends only the fields that were set', async () => {
    await using livy = await httpServer(() => ({ status: 401 }));
    const options = { proxyUser: 'ann', queue: undefined, config: { 'spark.a': 1 }, hive: true };
    await rejection(connect(livy.url, 'App', options), 'AUTH_FAILED');
    const body = JSON.parse(String(livy.received[0].body));
    expect(body).to.have.all.keys('kind', 'name', 'proxyUser', 'conf', 'heartbeatTimeoutInSecond');
    expect(body.conf).to.include({ 'spark.a': '1', 'spark.sql.catalogImplementation': 'hive' });
  });

  it('gives up on a session that never starts, and deletes it', async () => {
    const session = { id: 7, state: 'queued', log: ['waiting for AM container'] };
    await using livy = await httpServer(() => ({ body: session }));
    const { message } = await rejection(connect(livy.url, 'App', { startTimeout: 500 }), 'TIMEOUT');
    expect(message).to.include('waiting for AM container');
    expect(livy.received.at(-1)).to.include({ method: 'DELETE', path: '/sessions/7' });
  });

  it('leaves no listener on the process', async () => {
    await using livy = await httpServer(() => ({ status: 401 }));
    const listeners = () =>
      ['SIGINT', 'SIGTERM', 'beforeExit'].map(name => process.listenerCount(name));
    const before = listeners();
    await rejection(connect(livy.url, 'App'), 'AUTH_FAILED');
    expect(listeners()).to.eql(before);
  });
});
