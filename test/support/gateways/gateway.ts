import { httpServer, type Outcome, type Reply } from '../http-server.js';
import { routeOf, type Backend, type Route } from './backend.js';

export type Gateway = Awaited<ReturnType<typeof gateway>>;

/** What the network does with a request. `serve` has the service answer it. */
export type Fault = (route: Route, serve: () => Promise<Reply>) => Outcome | Promise<Outcome>;

/** A service on loopback. Assign `fault` to come between it and its clients. */
export async function gateway(
  base: string,
  backend: Backend,
  answer: (route: Route) => Promise<Reply | undefined>,
) {
  const notFound = { status: 404, body: { errorCode: 'NotFound', message: 'No such resource.' } };
  const times: number[] = [];
  const server = await httpServer(request => {
    times.push(performance.now());
    const route = routeOf(base, request);
    if (!route) return notFound;
    return handle.fault(route, async () => (await answer(route)) ?? notFound);
  });
  const handle = {
    ...server,
    origin: server.url,
    url: server.url + base,
    backend,
    fault: ((_, serve) => serve()) as Fault,
    /** The most requests that it has had in any minute. */
    busiestMinute: () =>
      Math.max(...times.map(start => times.filter(t => t >= start && t < start + 60_000).length)),
    /** What is still running, and so is billed. */
    running: () => backend.entries.filter(entry => entry.path && entry.collection === 'sessions'),
  };
  return handle;
}

/** Applies a fault to the first so many requests that match, as in `POST /sessions`. */
export function onRoute(pattern: RegExp, fault: Fault, times = 1): Fault {
  return (route, serve) => {
    const line = `${route.method} /${route.collection}${route.id ? `/${route.id}` : ''}${route.rest}`;
    return pattern.test(line) && times-- > 0 ? fault(route, serve) : serve();
  };
}

export const loseReply: Fault = (_, serve) => serve().then(() => 'drop');
