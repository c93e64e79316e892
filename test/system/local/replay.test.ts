import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { startServer, type BuiltInServer } from '../../../runtime/local/server/start-server.js';
import { scratchFolder } from '../../support/scratch.js';
import { lacksOutput, LivyApi, until } from '../../support/server/livy-api.js';
import { ordinaryEnv } from '../../support/server/ordinary-env.js';
import { exchanges, type Exchange } from './exchanges.js';

const TYPES: unknown[] = [Number, Array, Object];

/** `expected`, with each pattern in it replaced by the part of `actual` that it accepts. */
function resolve(expected: unknown, actual: unknown): unknown {
  if (TYPES.includes(expected)) return actual?.constructor === expected ? actual : expected;
  if (typeof expected === 'function') return expected(actual) ? actual : expected;
  if (expected instanceof RegExp) {
    return typeof actual === 'string' && expected.test(actual) ? actual : expected;
  }
  if (typeof expected !== 'object' || expected === null) return expected;
  const parts = Object.entries(expected).map(([key, part]) => [
    key,
    resolve(part, Object(actual)[key]),
  ]);
  return Array.isArray(expected) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

// Set REPLAY_URL to a real Livy, with CSRF protection on and the temporary folder allowed, to check
// the recording itself.
describe('the built-in server, asked what Apache Livy was asked', () => {
  const script = join(scratchFolder(), 'job.py');
  const latest: Record<string, string> = {};
  let server: BuiltInServer | undefined;
  let livy: LivyApi;

  before(async () => {
    writeFileSync(script, 'import sys\nprint(sys.argv[2])\nsys.exit(int(sys.argv[1]))\n');
    const url =
      process.env.REPLAY_URL ??
      (server = await startServer({ master: 'local[2]', cwd: scratchFolder(), env: ordinaryEnv }))
        .url;
    livy = new LivyApi(url);
  });
  after(() => server?.close());

  async function replay(exchange: Exchange) {
    for (const { code, kind } of exchange.after ?? []) {
      latest[':statement'] = await livy.submit(latest[':session'] ?? '', code, kind);
    }
    const request = exchange.request.replace(/:[a-z]+/, name => latest[name] ?? name);
    const headers = { ...livy.headers };
    if (exchange.withoutCsrfHeader) delete headers['X-Requested-By'];

    const answer = await until(async () => {
      const reply = await livy.send(request, exchange.body, headers);
      return !exchange.while?.includes(reply.body.state) && !lacksOutput(reply) && reply;
    });
    const created = { 'POST /sessions': ':session', 'POST /batches': ':batch' }[request];
    if (created && answer.status === 201) latest[created] = `${request.slice(5)}/${answer.body.id}`;
    return answer;
  }

  for (const exchange of exchanges(pathToFileURL(script).href)) {
    it(exchange.about, async () => {
      const { status, body } = await replay(exchange);
      expect({ status, body }).to.deep.equal({
        status: exchange.status,
        body: resolve(exchange.reply, body),
      });
    });
  }
});
