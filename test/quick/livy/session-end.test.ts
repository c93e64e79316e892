import { Application } from '../../../runtime/livy/application.js';
import { LivyClient } from '../../../runtime/livy/livy-client.js';
import { LivySession } from '../../../runtime/livy/session.js';
import { httpServer } from '../../support/http-server.js';
import { rejection } from '../../support/rejection.js';

describe('a request to a session that is shutting down', () => {
  for (const [end, code] of [
    [{ status: 404 }, 'SESSION_EXPIRED'],
    [{ body: { id: 0, state: 'dead' } }, 'SESSION_DEAD'],
  ] as const) {
    it(`fails with ${code} if that is how the session ends`, async () => {
      const states = [{ body: { id: 0, state: 'shutting_down' } }];
      await using livy = await httpServer(({ path }) =>
        path === '/sessions/0'
          ? (states.shift() ?? end)
          : { status: 400, body: { msg: "requirement failed: Session isn't active." } },
      );
      const client = new LivyClient(livy.url);
      const session = new LivySession(
        await Application.of(client, 'sessions', { id: 0 }, undefined),
      );
      await rejection(session.request({ method: 'GET', path: '/statements/0' }, undefined), code);
    });
  }
});
