// Lighter's REST API, after its controllers and the shell that its sessions run.
import { randomUUID } from 'node:crypto';
import { Backend, type Entry, type Route } from './backend.js';
import { gateway } from './gateway.js';

/** `base` is where an ingress puts it. */
export function lighter(livyUrl: string, base = '/lighter/api') {
  const backend = new Backend(livyUrl);
  const statements = new Map<string, { path: string; isCancelled: boolean }>();

  async function create(route: Route): Promise<Entry> {
    const foreign = Object.keys(route.body.conf ?? {}).find(key => !key.startsWith('spark.'));
    // It takes the request, and fails only when it comes to launch it.
    if (foreign) return backend.add(route.collection, String(route.body.name), 'error');
    const { name, file, conf } = route.body;
    return backend.launch({ ...route, body: { name, file, conf } });
  }

  async function statement(id: string) {
    const { path, isCancelled } = statements.get(id)!;
    const { code, output } = (await backend.send('GET', path)).body;
    // A statement is `waiting` until it has ended, and one that has begun ends whatever its state.
    if (!output) return { id, code, state: isCancelled ? 'canceled' : 'waiting', output: null };
    const { status, data, ename = null, traceback } = output;
    return {
      id,
      code,
      state: status === 'ok' ? 'available' : 'error',
      output: {
        status,
        data,
        evalue: ename,
        traceback: traceback ? `[${traceback.join(', ')}]` : null,
      },
    };
  }

  return gateway(base, backend, async route => {
    const { method, collection, id, rest, query, body } = route;
    if (!id && method === 'POST') {
      return { status: 201, body: { ...described(await create(route)), state: 'not_started' } };
    }
    if (!id) {
      const from = Number(query.get('from'));
      const applications = (await backend.list(collection, from, 100)).map(described);
      return { body: { from, total: applications.length, applications } };
    }

    const entry = backend.find(route);
    if (rest === '' && method === 'DELETE') {
      if (entry) backend.entries.splice(backend.entries.indexOf(entry), 1);
      if (entry) await backend.stop(entry);
      return { body: '' };
    }
    if (!entry) return undefined;
    if (rest === '') return { body: described(await backend.refresh(entry)) };
    if (rest === '/log')
      return { body: { id, log: (await backend.refresh(entry)).log.join('\n') } };
    if (rest === '/statements' && method === 'POST') {
      const reply = await backend.forward(entry, { ...route, body: { code: body.code } });
      if (reply.status !== 200) return reply;
      const made = randomUUID();
      const path = `${entry.path}/statements/${(reply.body as { id: number }).id}`;
      statements.set(made, { path, isCancelled: false });
      return { status: 201, body: { id: made, code: body.code, state: 'waiting', output: null } };
    }
    const [, wanted = '', cancel] = /^\/statements\/([^/]+)(\/cancel)?$/.exec(rest) ?? [];
    if (!statements.has(wanted)) return undefined;
    if (cancel) statements.get(wanted)!.isCancelled = true;
    return { body: await statement(wanted) };
  });
}

function described({ id, collection, name, state, createdAt }: Entry) {
  return {
    id,
    type: collection === 'sessions' ? 'SESSION' : 'BATCH',
    state: state === 'running' ? 'busy' : state,
    appId: null,
    log: [],
    submitParams: { name },
    createdAt: createdAt.toISOString().replace('Z', ''),
  };
}
