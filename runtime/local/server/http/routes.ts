import { Batch } from '../apps/batch.js';
import { parseKind } from '../apps/kind.js';
import type { Registry } from '../apps/registry.js';
import { parseBatchRequest, parseSessionRequest } from '../apps/requests.js';
import type { ServerContext } from '../apps/server-settings.js';
import { SessionApp } from '../apps/session.js';
import { appRoutes } from './app-routes.js';
import { json, type Routes } from './route.js';
import { sessionRoutes } from './session-routes.js';

/** Clients choose what to send by this, so it is the release of Livy whose API is served. */
const LIVY_VERSION = '0.9.0-incubating';

export function livyRoutes(
  context: ServerContext,
  sessions: Registry<SessionApp>,
  batches: Registry<Batch>,
): Routes {
  const date = new Date().toISOString().replace(/\.\d+/, '');
  return {
    ...sessionRoutes(sessions),
    ...appRoutes('/sessions', sessions, body => {
      const request = parseSessionRequest(body);
      const kind = parseKind(request.kind ?? 'shared');
      return sessions.add(request.name, id => new SessionApp(id, kind, request, context));
    }),
    ...appRoutes('/batches', batches, body => {
      const request = parseBatchRequest(body);
      return batches.add(request.name, id => new Batch(id, request, context));
    }),
    'GET /version': () =>
      json({ url: '', branch: '', revision: '', version: LIVY_VERSION, date, user: '' }),
  };
}
