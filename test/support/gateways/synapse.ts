// Azure Synapse's Spark API, after its OpenAPI specification.
import { Backend, unknownField, type Entry } from './backend.js';
import { gateway } from './gateway.js';

const BASE = '/livyApi/versions/2019-11-01-preview/sparkPools/pool';
const FIELDS =
  'tags artifactId name file className args jars pyFiles files archives conf driverMemory ' +
  'driverCores executorMemory executorCores numExecutors';
const PAGE = 20;

export function synapse(livyUrl: string) {
  let ids = 1000;
  const backend = new Backend(livyUrl, () => ids++);
  return gateway(BASE, backend, async route => {
    const { method, collection, id, rest, query } = route;
    const describe = query.get('detailed') === 'true' ? detailed : plain;
    const size = Number(query.get('size') ?? PAGE);
    if (size > PAGE || (!id && unknownField(route, FIELDS))) {
      return { status: 400, body: { error: { code: 'BadRequest', message: 'Not valid.' } } };
    }
    if (!id && method === 'POST') return { body: describe(await backend.launch(route)) };
    if (!id) {
      const from = Number(query.get('from'));
      const sessions = (await backend.list(collection, from, size)).map(describe);
      return { body: { from, total: sessions.length, sessions } };
    }

    const entry = backend.find(route);
    if (!entry) return undefined;
    if (rest === '' && method === 'DELETE') return backend.stop(entry).then(() => ({ body: '' }));
    if (rest === '') return { body: describe(await backend.refresh(entry)) };
    if (rest === '/reset-timeout' && method === 'PUT') return { body: '' };
    return rest.startsWith('/statements') ? backend.forward(entry, route) : undefined;
  });
}

function plain({ id, state }: Entry) {
  return { id, appId: null, appInfo: null, state, log: null };
}

function detailed(entry: Entry) {
  const { name, state, log } = entry;
  const failure = { errorCode: 'LIVY_JOB_STATE_DEAD', message: log[0], source: 'User' };
  const errorInfo = state === 'dead' || state === 'error' ? [failure] : null;
  return {
    ...plain(entry),
    name,
    sparkPoolName: 'pool',
    livyInfo: { currentState: state },
    errorInfo,
  };
}
