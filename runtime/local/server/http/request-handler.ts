import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, RequestListener } from 'node:http';
import { unescape } from 'node:querystring';
import { LivyError } from '../apps/livy-error.js';
import { IncomingRequest } from './livy-request.js';
import { errorPage, json, type Reply, type Routes } from './route.js';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** Serves these routes to callers who know `credentials`, which is `user:password`. */
export function requestHandler(routes: Routes, credentials: string): RequestListener {
  return (message, response) => {
    void answer(message, routes, credentials)
      .catch(errorReply)
      .then(({ status, headers, body }) => {
        const length = { 'Content-Length': Buffer.byteLength(body) };
        response.writeHead(status, { ...headers, ...length }).end(body);
      });
  };
}

async function answer(
  message: IncomingMessage,
  routes: Routes,
  credentials: string,
): Promise<Reply> {
  const { method = '', url = '', headers } = message;
  if (!isAuthorized(headers.authorization, credentials)) {
    return errorPage(401, 'Unauthorized', { 'WWW-Authenticate': 'Basic realm="typespark"' });
  }
  if (!SAFE_METHODS.includes(method) && headers['x-requested-by'] === undefined) {
    return errorPage(400, 'Missing Required Header for CSRF protection.');
  }

  const { pathname, searchParams } = new URL(url, 'http://localhost');
  for (const [route, handler] of Object.entries(routes)) {
    const segments = match(route, `${method} ${pathname}`);
    if (segments)
      return handler(new IncomingRequest(message, new Map([...searchParams, ...segments])));
  }
  return errorPage(404, 'Not Found');
}

function isAuthorized(header: string | undefined, credentials: string): boolean {
  const given = Buffer.from(/^Basic +(\S+)$/i.exec(header ?? '')?.[1] ?? '', 'base64');
  // Digests have one length, which the comparison needs.
  const digest = (data: Buffer | string): Buffer => createHash('sha256').update(data).digest();
  return timingSafeEqual(digest(given), digest(credentials));
}

/** The values of the route's named segments, if the request is for that route. */
function match(route: string, request: string): [string, string][] | undefined {
  const found = new RegExp(`^${route.replace(/:(\w+)/g, '(?<$1>[^/]+)')}/?$`).exec(request);
  if (!found) return undefined;
  return Object.entries(found.groups ?? {}).map(([name, value]) => [name, unescape(value)]);
}

function errorReply(error: unknown): Reply {
  return error instanceof LivyError ? json(error.body, error.status) : json(String(error), 500);
}
