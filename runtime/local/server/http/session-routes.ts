import { gzipSync } from 'node:zlib';
import { limits } from '../apps/limits.js';
import { LivyError } from '../apps/livy-error.js';
import type { Registry } from '../apps/registry.js';
import { parseStatementRequest } from '../apps/requests.js';
import type { SessionApp } from '../apps/session.js';
import type { UploadKind } from '../apps/shell.js';
import type { IncomingRequest } from './livy-request.js';
import { errorPage, json, type Handler, type Reply, type Routes } from './route.js';

/** What can be done inside a session. */
export function sessionRoutes(sessions: Registry<SessionApp>): Routes {
  const sessionOf = (request: IncomingRequest): SessionApp => sessions.get(request.text('id'));
  const upload =
    (kind: UploadKind, part: string): Handler =>
    async request => {
      const { name, content } = await request.file(part);
      await sessionOf(request).upload(kind, name, content);
      return uploaded(request);
    };

  return {
    'GET /sessions/:id/statements/:statement': request => {
      const statement = sessionOf(request).statements.find(request.integer('statement'));
      if (!statement) throw new LivyError(404, 'Statement not found');
      if (!statement.isReadable) return errorPage(500, 'Incomplete surrogate pair in the output');
      statement.refreshProgress();
      return json(statement.describe());
    },

    'POST /sessions/:id/statements': async request => {
      const fields = parseStatementRequest(await request.json());
      checkLength(fields.code ?? '');
      const session = sessionOf(request);
      const statement = session.execute(fields);
      const location = `/sessions/${session.id}/statements/${statement.id}`;
      return json(statement.describe(), 201, { Location: location });
    },

    'GET /sessions/:id/statements': request => {
      const all = sessionOf(request).statements.describeAll();
      if (request.text('order').trim().toLowerCase() === 'desc') all.reverse();
      const from = request.integer('from');
      const statements = all.slice(from, from + request.integer('size', all.length));
      return json({ total_statements: all.length, statements });
    },

    'POST /sessions/:id/statements/:statement/cancel': request => {
      sessionOf(request).cancel(request.integer('statement'));
      return json({ msg: 'canceled' });
    },

    'POST /sessions/:id/connect': request => {
      const session = sessionOf(request);
      session.recordActivity();
      return json(session.describe());
    },

    'POST /sessions/:id/upload-file': upload('file', 'file'),
    'POST /sessions/:id/upload-pyfile': upload('pyfile', 'file'),
    'POST /sessions/:id/upload-jar': upload('jar', 'jar'),
  };
}

/** Livy answers an upload with nothing, and if it compresses that, it does not say so. */
function uploaded(request: IncomingRequest): Reply {
  return { ...json(null), body: request.acceptsGzip ? gzipSync('') : '' };
}

function checkLength({ length }: string): void {
  if (length > limits.codeLength) {
    throw new LivyError(
      400,
      `String length (${length}) exceeds the maximum length (${limits.codeLength})`,
    );
  }
}
