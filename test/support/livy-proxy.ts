import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { httpServer, type Outcome, type Received, type Reply } from './http-server.js';

export type Forward = (changed?: Partial<Received>) => Promise<Reply & { body: Buffer }>;

/** What the network does with a request. `forward` delivers it to Livy and gives Livy's reply. */
export type Interference = (request: Received, forward: Forward) => Outcome | Promise<Outcome>;

export const faithful: Interference = (_, forward) => forward();

/** A proxy on loopback in front of a real server. Assign `interfere` to change what it does. */
export async function livyProxy(upstream: string, interfere = faithful) {
  const proxy = await httpServer(request =>
    Promise.resolve(
      handle.interfere(request, changed => deliver(upstream, { ...request, ...changed })),
    ).catch(() => ({ status: 502 })),
  );
  const handle = { ...proxy, interfere };
  return handle;
}

/** Applies a fault to the first request that matches, as in `POST /sessions`, and to no other. */
export function onFirst(pattern: RegExp, fault: Interference): Interference {
  let done = false;
  return (request, forward) => {
    if (done || !pattern.test(`${request.method} ${request.path}`)) return forward();
    done = true;
    return fault(request, forward);
  };
}

export const loseReply: Interference = async (_, forward) => {
  await forward();
  return 'drop' as const;
};

async function deliver(upstream: string, { method, path, headers, body }: Received) {
  const url = upstream.replace(/\/$/, '') + path;
  const outgoing = httpRequest(url, { method, headers: without(headers, 'host') }).end(body);
  const [reply] = (await once(outgoing, 'response')) as [IncomingMessage];
  return {
    status: reply.statusCode,
    headers: without(reply.headers, 'content-length', 'transfer-encoding'),
    body: await buffer(reply),
  };
}

function without(headers: Received['headers'], ...names: string[]) {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !names.includes(name)));
}
