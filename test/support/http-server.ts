import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import { createServer as createSecureServer, type ServerOptions } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';

export interface Received {
  readonly method: string;
  /** With its query. */
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface Reply {
  readonly status?: number;
  readonly headers?: Record<string, string | string[] | undefined>;
  /** Anything but text or bytes is sent as JSON. */
  readonly body?: unknown;
}

/** `drop` closes the connection, and `hang` leaves it open, without a reply. */
export type Outcome = Reply | 'drop' | 'hang';

export type TestServer = Awaited<ReturnType<typeof httpServer>>;

/** A server on loopback that records what it receives and answers as told. */
export async function httpServer(
  answer: (request: Received) => Outcome | Promise<Outcome>,
  tls?: ServerOptions,
) {
  const received: Received[] = [];
  const server = tls ? createSecureServer(tls) : createServer();
  server.on('request', async (incoming, response) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const request = {
      method: incoming.method ?? '',
      path: incoming.url ?? '',
      headers: incoming.headers,
      body,
    };
    received.push(request);
    send(response, await answer(request));
  });
  // `closeAllConnections` would miss those that became tunnels.
  const sockets: Socket[] = [];
  server.on('connection', socket => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}`,
    received,
    server,
    async [Symbol.asyncDispose]() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

function send(response: ServerResponse, outcome: Outcome): void {
  if (outcome === 'hang') return;
  if (outcome === 'drop') return void response.destroy();
  const { status = 200, headers, body = {} } = outcome;
  const raw = typeof body === 'string' || body instanceof Uint8Array;
  response.writeHead(status, headers).end(raw ? body : JSON.stringify(body));
}
