// Microsoft Fabric's Livy API, after its Swagger file and the 404s that dbt's adapter waits out.
import { Backend, unknownField, type Entry } from './backend.js';
import { gateway } from './gateway.js';

const BASE = '/v1/workspaces/w/lakehouses/l/livyapi/versions/2023-12-01';
const SESSION =
  'name archives conf tags driverMemory driverCores executorMemory executorCores numExecutors';
const FIELDS = { sessions: SESSION, batches: `${SESSION} file className args jars files pyFiles` };
/** Fabric does not state these two, so they are chosen to be awkward. */
const LONGEST_STATEMENT = 100_000;
const LISTING_DELAY = 1000;

const RESULTS: Record<string, string> = {
  success: 'Succeeded',
  dead: 'Failed',
  killed: 'Cancelled',
};

export function fabric(livyUrl: string) {
  const backend = new Backend(livyUrl);
  const unseen = new Set<string>();
  return gateway(BASE, backend, async route => {
    const { method, collection, id, rest, query, body } = route;
    if (!id && method === 'POST') {
      const unknown = unknownField(route, FIELDS[collection]);
      if (unknown) return refusal(400, 'One of the fields is not valid.');
      const entry = await backend.launch(route);
      unseen.add(String(entry.id));
      return { status: 202, body: { id: entry.id, artifactId: 'l' } };
    }
    if (!id) {
      const [from, size] = [
        Number(query.get('$skip')),
        Math.min(Number(query.get('$top') ?? 50), 50),
      ];
      const items = (await backend.list(collection, from, size, LISTING_DELAY)).map(listed);
      return { body: { items, pageSize: items.length, totalCountOfMatchedItems: 0 } };
    }

    const entry = backend.find(route);
    if (!entry || (method === 'GET' && unseen.delete(id + rest))) return undefined;
    if (rest === '' && method === 'DELETE') return backend.stop(entry).then(() => ({ body: '' }));
    if (rest === '') return { body: described(await backend.refresh(entry)) };
    if (rest === '/reset-timeout' && method === 'POST') return { status: 204, body: '' };
    if (!rest.startsWith('/statements')) return undefined;
    if (String(body.code).length > LONGEST_STATEMENT)
      return refusal(413, 'The request is too large.');
    const reply = await backend.forward(entry, route);
    const made = method === 'POST' && (reply.body as { id?: number }).id;
    if (made && made % 5 === 0) unseen.add(`${id}/statements/${made}`);
    return reply;
  });
}

function refusal(status: number, message: string) {
  return { status, body: { errorCode: 'BadRequest', message } };
}

function listed({ id, name, state, createdAt }: Entry) {
  return {
    id,
    name,
    livyState: state,
    result: RESULTS[state] ?? 'Uncertain',
    submittedAt: createdAt,
  };
}

function described({ id, name, collection, state, log }: Entry) {
  const failed = state === 'dead' || state === 'error';
  const acquisition = {
    state: state === 'error' ? 'error' : 'unknown',
    errorMessage: failed ? log[0] : null,
  };
  return {
    id,
    name,
    // When Fabric finds no room for it, Livy never hears of it.
    state: state === 'error' ? 'not_started' : state,
    livyInfo: state === 'error' ? null : { currentState: state },
    [collection === 'sessions' ? 'fabricSessionStateInfo' : 'fabricBatchStateInfo']: acquisition,
    result: RESULTS[state] ?? 'Uncertain',
    log: failed ? null : log,
  };
}
