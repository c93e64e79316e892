import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { sleep } from '../support/abort.js';
import { bestEffort } from '../support/best-effort.js';
import { Application } from './application.js';
import { jsonBody, type LivyClient, type LivyRequest } from './livy-client.js';
import { refusal, RequestError } from './request-error.js';
import type { ApplicationInfo, Collection } from './servers/server-kind.js';

type Conf = Readonly<Record<string, string>>;

export interface Creation {
  readonly collection: Collection;
  /** What the user asked for. */
  readonly request: { readonly name: string; readonly conf: Conf };
  /** What we would like besides. */
  readonly defaults: { readonly fields: Readonly<Record<string, unknown>>; readonly conf: Conf };
  /** Whether other programs may know the name, in which case it is not ours to delete. */
  readonly shared: boolean;
  /** Called if it is asked for a second time, of a server that may then make two. */
  readonly onRepeat?: () => void;
}

/** How long a server that lets names repeat may take to list what it has created. */
const LISTING_DELAY = { sessions: 8000, batches: 60_000 };
const LISTING_PAUSE = 2000;

/**
 * Creates a session or a batch job, without those of our defaults that this kind of server lacks.
 * A server that names another of them in its refusal is asked again without that one too.
 */
export async function createApplication(
  client: LivyClient,
  creation: Creation,
  signal: AbortSignal | undefined,
): Promise<Application> {
  const { collection, request, shared } = creation;
  const { lacks, allowedSettings } = client.kind;
  const fields = only(creation.defaults.fields, name => !lacks.includes(name));
  const conf = only(creation.defaults.conf, key => allowedSettings?.test(key) ?? true);
  const body = { ...fields, ...request, conf: { ...conf, ...request.conf } };
  client.secrets.addSettings(body.conf);
  try {
    return await createOnce(client, creation, body, signal);
  } catch (error) {
    if (!shared && mayExist(error, client, collection)) {
      await bestEffort(async limited => {
        await (await findCreated(client, creation, limited))?.delete(limited);
      });
    }
    // The refusal of one field goes on to list all those that are known.
    const reason = refusal(error, 400)?.replace(/known properties.*/s, '') ?? '';
    const isAccepted = (name: string): boolean => !reason.includes(name);
    if (Object.keys({ ...fields, ...conf }).every(isAccepted)) throw error;
    const defaults = { fields: only(fields, isAccepted), conf: only(conf, isAccepted) };
    return createApplication(client, { ...creation, defaults }, signal);
  }
}

/** After a lost reply, the name shows whether it was created. Apache Livy refuses a name twice. */
function createOnce(
  client: LivyClient,
  creation: Creation,
  body: object,
  signal: AbortSignal | undefined,
): Promise<Application> {
  const { collection, onRepeat } = creation;
  const content = jsonBody(body);
  const query = client.kind.details;
  const request: LivyRequest = { method: 'POST', path: `/${collection}`, query, content };
  let mayHaveArrived = false;
  return client.retrying(async () => {
    const earlier = mayHaveArrived ? await findCreated(client, creation, signal) : undefined;
    if (earlier) return earlier;
    if (mayHaveArrived && client.kind.key === 'id') {
      // A spare session can be deleted, but a second job would repeat the writes of the first.
      if (collection === 'batches') throw notListed(client);
      onRepeat?.();
    }
    try {
      const { id, ...info } = await client.attempt<Partial<ApplicationInfo>>(request, signal);
      if (id === undefined) throw notLivy(client);
      const { kind } = client;
      // A reply need not repeat the name. Where names tell applications apart, only the server's counts.
      const named = kind.key === 'id' && { name: creation.request.name };
      return await Application.of(
        client,
        collection,
        kind.describe({ ...named, id, ...info }),
        signal,
      );
    } catch (error) {
      mayHaveArrived ||= refusal(error, 404, 429) === undefined;
      const isTaken = /duplicate/i.test(refusal(error, 400, 409) ?? '');
      const taken = isTaken ? await findCreated(client, creation, signal) : undefined;
      if (taken) return taken;
      throw error;
    }
  }, signal);
}

async function findCreated(
  client: LivyClient,
  { collection, request, shared }: Creation,
  signal: AbortSignal | undefined,
): Promise<Application | undefined> {
  const deadline = performance.now() + LISTING_DELAY[collection];
  for (;;) {
    const named = await Application.named(client, collection, request.name, signal);
    if (client.kind.key === 'name') return named[0];
    // A shared name also belongs to the sessions of earlier days.
    const found = named.find(application => !shared || application.isLive);
    if (found || performance.now() > deadline) return found;
    await sleep(LISTING_PAUSE, signal);
  }
}

function only<T>(
  values: Readonly<Record<string, T>>,
  keep: (name: string) => boolean,
): Record<string, T> {
  return Object.fromEntries(Object.entries(values).filter(([name]) => keep(name)));
}

function notLivy({ address }: LivyClient): RequestError {
  const explanation = `${address} answered without an id. Check that the URL is Livy's.`;
  return new RequestError('REQUEST_FAILED', explanation, { reason: 'no id', retry: 'never' });
}

function notListed({ address }: LivyClient): TypesparkError {
  return new RequestError(
    'SERVER_UNREACHABLE',
    `${address} did not confirm the job, and has not listed it in ${LISTING_DELAY.batches / 1000} s. ` +
      'It was not sent again, because this server would run both. Check `typespark jobs`, and ' +
      'then submit it again.',
    { reason: 'not listed', retry: 'never' },
  );
}

function mayExist(error: unknown, client: LivyClient, collection: Collection): boolean {
  if (!(error instanceof RequestError)) return true;
  // See `Application.wasRefused`.
  if (collection === 'batches' && error.fault.status === 400) return client.kind.key === 'name';
  return error.fault.retry !== 'never' && (client.hasAnswered || error.code === 'TIMEOUT');
}
