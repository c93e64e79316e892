import { expect } from 'chai';
import type { ConnectOptions } from '../../../runtime/connection/livy-session/connect-options.js';
import { connect } from '../../../runtime/connection/livy-session/connect.js';
import { Application } from '../../../runtime/livy/application.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';
import { withWarnings } from '../../support/warnings.js';
import { startHeartbeat } from '../../../runtime/livy/heartbeat.js';
import { LivySession } from '../../../runtime/livy/session.js';
import { throwIfAborted } from '../../../runtime/support/abort.js';
import { eventually } from '../../support/own-livy.js';

describe('kinds of server', () => {
  it('are told from their URLs', () => {
    const kinds = {
      'https://api.fabric.microsoft.com/v1/workspaces/w/lakehouses/l/livyApi/versions/2023-12-01':
        'Microsoft Fabric',
      'https://w.dev.azuresynapse.net/livyApi/versions/2019-11-01-preview/sparkPools/p':
        'Azure Synapse',
      'https://a1.livy.emr-serverless-services.eu-west-1.amazonaws.com': 'EMR Serverless',
      'https://spark.example.com/lighter/api/': 'Lighter',
      'https://knox.example.com:8443/gateway/default/livy/v1': 'Apache Livy behind Knox',
      'http://localhost:8998': 'Apache Livy',
    };
    for (const [url, name] of Object.entries(kinds))
      expect(new LivyClient(url).kind.name).to.equal(name);
  });

  /** The request for a session that a release of Apache Livy is sent, and the warnings meanwhile. */
  async function requestTo(version: string, options: ConnectOptions) {
    await using livy = await httpServer(({ method, path }) =>
      path === '/version'
        ? { body: { version } }
        : method === 'GET'
          ? { body: {} }
          : { status: 401 },
    );
    const [, warnings] = await withWarnings(() =>
      rejection(connect(livy.url, 'App', options), 'AUTH_FAILED'),
    );
    const { idleTimeout, ttl } = JSON.parse(String(livy.received.at(-1)!.body));
    return { idleTimeout, ttl, warnings };
  }

  it('get `idleTimeout` and `ttl` in the fields that mean them', async () => {
    const both = { idleTimeout: '5m', ttl: '8h' };
    expect(await requestTo('0.9.0-incubating', both)).to.eql({ ...both, warnings: [] });
    expect(await requestTo('0.8.0-incubating', both)).to.eql({
      idleTimeout: undefined,
      ttl: '5m',
      warnings: [],
    });
    expect(await requestTo('0.7.1-incubating', { ...both, reuse: true })).to.eql({
      idleTimeout: undefined,
      ttl: undefined,
      warnings: [
        'Apache Livy 0.7.1-incubating has no `ttl`, so it holds only while this program is connected.',
        'Apache Livy 0.7.1-incubating has no `idleTimeout`. Its own applies.',
      ],
    });
  });

  it('refuse at once what would fail later', async () => {
    await using server = await httpServer(() => ({}));
    const emr = 'http://a1.livy.emr-serverless-services.example.invalid';
    const refusals: [string, ConnectOptions, string][] = [
      [emr, { proxy: server.url }, 'needs emr-serverless.session.executionRoleArn'],
      [`${server.url}/lighter/api`, { config: { 'hive.x': 1 } }, 'Take hive.x out'],
      [server.url, { ttl: '8 hours' }, '`ttl` is "8 hours"'],
      [server.url, { idleTimeout: 'soon' }, '`idleTimeout` is "soon"'],
    ];
    for (const [url, options, text] of refusals) {
      expect(
        (await rejection(connect(url, 'App', options), 'INVALID_ARGUMENT')).message,
      ).to.include(text);
    }
    expect(server.received).to.eql([]);
  });

  it('have a session ended at its `ttl`, whether or not they would do it', async () => {
    await using livy = await httpServer(() => ({ body: { id: 0, state: 'idle' } }));
    const session = new LivySession(
      await Application.of(new LivyClient(livy.url), 'sessions', { id: 0 }, undefined),
    );
    const endsAt = performance.now() + 200;
    const stop = startHeartbeat(session, { timeoutInSeconds: 0.1, keepActive: false, endsAt });
    await eventually(
      () => livy.received.some(({ method }) => method === 'DELETE'),
      'it is deleted',
    );
    stop();
    expect(performance.now()).to.be.above(endsAt);
    expect(
      (await rejection(() => throwIfAborted(session.lost), 'SESSION_EXPIRED')).message,
    ).to.include('`ttl`');
  });

  it('end a session although a gateway in front of Apache Livy answers 404 once', async () => {
    const deletions = [{ status: 404 }, {}];
    await using livy = await httpServer(({ method }) =>
      method === 'DELETE' ? deletions.shift()! : { body: { id: 0, state: 'idle' } },
    );
    const session = await Application.of(
      new LivyClient(livy.url),
      'sessions',
      { id: 0 },
      undefined,
    );
    await session.delete(undefined);
    expect(deletions).to.eql([]);
  });
});
