import { execFileSync } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { connect as connectSocket, type Socket } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import axios from 'axios';
import { expect } from 'chai';
import { hmacSigner } from '../../../examples/sign-request.js';
import type { AccessOptions } from '../../../runtime/livy/access-options.js';
import { jsonBody, LivyClient } from '../../../runtime/livy/livy-client.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

const get = (client: LivyClient) => client.request({ method: 'GET', path: '/version' }, undefined);
const post = (client: LivyClient) =>
  client.request({ method: 'POST', path: '/sessions', content: jsonBody({ a: 1 }) }, undefined);
const basic = (login: string) => `Basic ${Buffer.from(login).toString('base64')}`;
const withLogin = (url: string, login: string) => url.replace('//', `//${login}@`);
const everything = (value: unknown) => inspect(value, { depth: null, showHidden: true });

describe('access to Livy', () => {
  it('sends credentials from the URL, decoded, with the CSRF header and under the base path', async () => {
    await using livy = await httpServer(() => ({}));
    await post(
      new LivyClient(`${withLogin(livy.url, 'ann:p%40ss%2F%C3%A9%')}/gateway/livy/?doAs=bo`),
    );
    const [{ path, headers }] = livy.received;
    expect(path).to.equal('/gateway/livy/sessions?doAs=bo');
    expect(headers.authorization).to.equal(basic('ann:p@ss/é%'));
    expect(headers).to.have.property('x-requested-by');
  });

  it('prefers `auth` to the URL, and adds `headers`', async () => {
    await using livy = await httpServer(() => ({}));
    const options = { auth: { username: 'bo', password: 'right' }, headers: { 'X-Team': 'etl' } };
    await get(new LivyClient(withLogin(livy.url, 'ann:wrong'), options));
    expect(livy.received[0].headers).to.include({
      authorization: basic('bo:right'),
      'x-team': 'etl',
    });
  });

  it("ignores the program's own axios defaults", async () => {
    await using livy = await httpServer(() => ({}));
    axios.defaults.headers.common.Authorization = 'Bearer for-another-service';
    try {
      await get(new LivyClient(livy.url));
    } finally {
      delete axios.defaults.headers.common.Authorization;
    }
    expect(livy.received[0].headers).not.to.have.property('authorization');
  });

  it('asks for a token once, and again when it is refused', async () => {
    let valid = 1;
    let issued = 0;
    await using livy = await httpServer(({ headers }) => ({
      status: headers.authorization === `Bearer token-${valid}` ? 200 : 401,
    }));
    const client = new LivyClient(livy.url, { auth: { token: async () => `token-${++issued}` } });
    await Promise.all([get(client), get(client)]);
    expect(issued).to.equal(1);
    valid = 2;
    await Promise.all([get(client), get(client), get(client)]);
    expect(issued).to.equal(2);
    valid = 0;
    await rejection(get(client), 'AUTH_FAILED');
    expect(issued).to.equal(3);
  });

  it('reports a token function that fails or hangs, and asks it again next time', async () => {
    await using livy = await httpServer(() => ({}));
    const answers = [
      () => Promise.reject(new Error('vault is sealed')),
      () => new Promise<string>(() => undefined),
      () => Promise.resolve('fine'),
    ];
    const auth = { token: () => answers.shift()!() };
    const client = new LivyClient(livy.url, { auth, requestTimeout: 200, retryTimeout: 0 });
    expect((await rejection(get(client), 'AUTH_FAILED')).message).to.include('vault is sealed');
    await rejection(get(client), 'TIMEOUT');
    await get(client);
    expect(livy.received.map(({ headers }) => headers.authorization)).to.eql(['Bearer fine']);
  });

  it('refuses credentials that are missing, or that no header can hold', async () => {
    await using livy = await httpServer(() => ({}));
    for (const auth of [{ token: undefined }, { username: 'ann' }, { token: () => undefined }]) {
      await rejection(() => get(new LivyClient(livy.url, { auth } as never)), 'INVALID_ARGUMENT');
    }
    await rejection(get(new LivyClient(livy.url, { headers: { 'X Y': 'z' } })), 'INVALID_ARGUMENT');
    expect(livy.received).to.eql([]);
  });

  it('signs every attempt with the example hook', async () => {
    const verdicts: boolean[] = [];
    await using gateway = await httpServer(({ method, path, headers, body }) => {
      const digest = createHash('sha256').update(body).digest('hex');
      const signed = `${method}\n${path}\n${headers.date}\n${digest}`;
      const signature = createHmac('sha256', 'secret').update(signed).digest('hex');
      verdicts.push(headers.authorization === `HMAC key-1:${signature}`);
      return { status: verdicts.length === 1 ? 503 : 200 };
    });
    const client = new LivyClient(`${gateway.url}/livy?v=1`, {
      signRequest: hmacSigner('key-1', 'secret'),
    });
    await post(client);
    await get(client);
    expect(verdicts).to.eql([true, true, true]);
  });

  it('keeps cookies, and drops them when they are withdrawn or refused', async () => {
    const replies = [
      { headers: { 'set-cookie': ['a=1; Path=/; HttpOnly', 'b="x=y"'] } },
      { headers: { 'set-cookie': ['a=gone; Max-Age=0'] } },
      { status: 401 },
      {},
    ];
    await using livy = await httpServer(() => replies.shift()!);
    const client = new LivyClient(livy.url, { headers: { Cookie: 'own=0' } });
    for (let i = 0; i < 3; i++) await get(client);
    expect(livy.received.map(({ headers }) => headers.cookie)).to.eql([
      'own=0',
      'own=0; a=1; b="x=y"',
      'own=0; b="x=y"',
      'own=0',
    ]);
  });

  describe('redirects', () => {
    const options: AccessOptions = {
      auth: { token: 'bearer-secret' },
      headers: { 'X-Api-Key': 'header-secret' },
      signRequest: () => ({ 'X-Signature': 'signed-secret' }),
    };

    it('keep the method, body and credentials on the same server', async () => {
      await using livy = await httpServer(({ path }) =>
        path === '/sessions' ? { status: 302, headers: { location: '/v2/sessions' } } : {},
      );
      await post(new LivyClient(livy.url, options));
      const { method, path, body, headers } = livy.received[1];
      expect([method, path, String(body)]).to.eql(['POST', '/v2/sessions', '{"a":1}']);
      expect(headers.authorization).to.equal('Bearer bearer-secret');
    });

    it('carry no credential to another server', async () => {
      await using other = await httpServer(() => ({}));
      const headers = { location: `${other.url}/sessions`, 'set-cookie': 'id=cookie-secret' };
      await using livy = await httpServer(() => ({ status: 307, headers }));
      await post(new LivyClient(livy.url, options));
      expect(String(other.received[0].body)).to.equal('{"a":1}');
      expect(JSON.stringify(other.received[0].headers)).not.to.include('secret');
    });

    it('are not followed to a sign-in page, or for ever', async () => {
      await using signIn = await httpServer(() => ({}));
      let location = `${signIn.url}/login?ticket=secret`;
      await using livy = await httpServer(() => ({ status: 302, headers: { location } }));
      const { message } = await rejection(post(new LivyClient(livy.url)), 'REQUEST_FAILED');
      expect(message).to.include(`${signIn.url}/login`).and.not.include('secret');
      expect(signIn.received).to.eql([]);
      location = '/sessions';
      await rejection(post(new LivyClient(livy.url)), 'REQUEST_FAILED');
    });
  });

  describe('TLS and proxies', () => {
    let tls: { key: Buffer; cert: Buffer };

    before(() => {
      const [key, cert] = ['key.pem', 'cert.pem'].map(name => join(scratchFolder(), name));
      const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=livy'.split(' ');
      const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
      execFileSync('openssl', [...request, ...names, '-keyout', key, '-out', cert], {
        stdio: 'pipe',
      });
      tls = { key: readFileSync(key), cert: readFileSync(cert) };
    });

    it('trusts a private authority only when it is given', async () => {
      await using livy = await httpServer(() => ({ body: { version: 'x' } }), tls);
      const error = await rejection(get(new LivyClient(livy.url)), 'SERVER_UNREACHABLE');
      expect(error.message).to.include('`ca`');
      expect(await get(new LivyClient(livy.url, { ca: String(tls.cert) }))).to.eql({
        version: 'x',
      });
    });

    it('sends plain HTTP through a proxy, with its credentials', async () => {
      await using livy = await httpServer(() => ({}));
      await using proxy = await httpServer(() => ({}));
      await get(new LivyClient(livy.url, { proxy: withLogin(proxy.url, 'gate:keeper') }));
      expect(proxy.received[0].path).to.equal(`${livy.url}/version`);
      expect(proxy.received[0].headers['proxy-authorization']).to.equal(basic('gate:keeper'));
      expect(livy.received).to.eql([]);
    });

    it('tunnels HTTPS, so that the proxy sees no credential of ours', async () => {
      await using livy = await httpServer(() => ({}), tls);
      await using proxy = await httpServer(() => ({ status: 500 }));
      const tunnels: string[] = [];
      proxy.server.on('connect', (request, socket: Socket) => {
        tunnels.push(`${request.url} ${request.headers.authorization}`);
        const upstream = connectSocket(Number(new URL(livy.url).port), '127.0.0.1');
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        socket.pipe(upstream).pipe(socket);
      });
      await get(
        new LivyClient(livy.url, { proxy: proxy.url, ca: tls.cert, auth: { token: 'abc' } }),
      );
      expect(tunnels).to.eql([`${new URL(livy.url).host} undefined`]);
      expect(livy.received[0].headers.authorization).to.equal('Bearer abc');

      // This proxy leads every tunnel to the same server, whose certificate is for one address.
      const elsewhere = livy.url.replace('127.0.0.1', '127.0.0.2');
      const misled = new LivyClient(elsewhere, { proxy: proxy.url, ca: tls.cert });
      const { message } = await rejection(get(misled), 'SERVER_UNREACHABLE');
      expect(message).to.include("127.0.0.2 is not in the cert's list");
    });

    it("never gives a loopback server's password to the environment's proxy", async () => {
      await using livy = await httpServer(() => ({}));
      await using proxy = await httpServer(() => ({}));
      const { env } = process;
      process.env = { ...env, http_proxy: proxy.url, no_proxy: '', NO_PROXY: '' };
      try {
        await get(new LivyClient(livy.url));
      } finally {
        process.env = env;
      }
      expect([livy.received.length, proxy.received.length]).to.eql([1, 0]);
    });
  });

  describe('credentials stay out of errors and util.inspect', () => {
    const password = 'hunter2-secret';
    const logins: Record<string, (url: string) => LivyClient> = {
      'in the URL': url => new LivyClient(withLogin(url, `ann:${password}`), { retryTimeout: 0 }),
      'in the query': url => new LivyClient(`${url}?access_token=${password}`, { retryTimeout: 0 }),
      'as a token': url =>
        new LivyClient(url, { auth: { token: () => password }, retryTimeout: 0 }),
      'as a header': url =>
        new LivyClient(url, { headers: { 'X-Auth': password }, retryTimeout: 0 }),
      'from the hook': url =>
        new LivyClient(url, { signRequest: () => ({ 'X-Proof': password }), retryTimeout: 0 }),
    };

    for (const [where, clientFor] of Object.entries(logins)) {
      it(where, async () => {
        const statuses = [401, 403, 400, 502, 200];
        let status: number | undefined;
        await using echo = await httpServer(({ path, headers }) =>
          status ? { status, body: `${path} ${JSON.stringify(headers)}` } : 'drop',
        );
        const client = clientFor(echo.url);
        for (status of [...statuses, undefined]) {
          const error = await get(client).then(
            () => expect.fail(),
            (failure: unknown) => failure,
          );
          expect(everything([error, client]) + JSON.stringify([error, client]))
            .to.include('TypesparkError')
            .and.not.include(password)
            .and.not.include(basic(`ann:${password}`).slice(6));
        }
      });
    }

    it('in a URL that is not valid', async () => {
      for (const login of ['ann:hunter2/x', 'ann:12/hunter2', 'ann:12#hunter2', 'ann:12?hunter2']) {
        const error = await rejection(
          () => new LivyClient(`http://${login}@livy`),
          'INVALID_ARGUMENT',
        );
        expect(everything(error)).not.to.include('hunter2');
      }
    });
  });
});
