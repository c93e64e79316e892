import { bestEffort } from '../support/best-effort.js';
import { Application, type ApplicationInfo, type Collection } from './application.js';
import { jsonBody, type LivyClient, type LivyRequest } from './livy-client.js';
import { refusal, RequestError } from './request-error.js';

type Conf = Readonly<Record<string, string>>;

export interface Creation {
  readonly collection: Collection;
  /** What the user asked for. */
  readonly request: { readonly name: string; readonly conf: Conf };
  /** What we would like besides. */
  readonly defaults: { readonly fields: Readonly<Record<string, unknown>>; readonly conf: Conf };
  /** Whether other programs may know the name, in which case it is not ours to delete. */
  readonly shared: boolean;
}

/**
 * Creates a session or a batch job. A server that does not know one of our default fields, or that
 * bars one of our default settings, names it in its refusal, and is asked again without it.
 */
export async function createApplication(
  client: LivyClient,
  creation: Creation,
  signal: AbortSignal | undefined,
): Promise<Application> {
  const { collection, request, defaults, shared } = creation;
  const body = { ...defaults.fields, ...request, conf: { ...defaults.conf, ...request.conf } };
  client.secrets.addSettings(body.conf);
  try {
    return await createOnce(client, collection, body, signal);
  } catch (error) {
    if (!shared && mayExist(error, client, collection)) {
      await bestEffort(async limited => {
        await (await Application.named(client, collection, request.name, limited))?.delete(limited);
      });
    }
    // The refusal of one field goes on to list all those that are known.
    const reason = refusal(error, 400)?.replace(/known properties.*/s, '') ?? '';
    const names = [...Object.keys(defaults.fields), ...Object.keys(defaults.conf)];
    if (names.some(name => reason.includes(name))) {
      const accepted = <T>(values: Readonly<Record<string, T>>): Record<string, T> =>
        Object.fromEntries(Object.entries(values).filter(([name]) => !reason.includes(name)));
      const fewer = { fields: accepted(defaults.fields), conf: accepted(defaults.conf) };
      return createApplication(client, { ...creation, defaults: fewer }, signal);
    }
    throw error;
  }
}

/** After a lost reply, the name shows whether it was created, and Livy refuses a name twice. */
function createOnce(
  client: LivyClient,
  collection: Collection,
  body: { readonly name: string },
  signal: AbortSignal | undefined,
): Promise<Application> {
  const request: LivyRequest = { method: 'POST', path: `/${collection}`, content: jsonBody(body) };
  const find = (): Promise<Application | undefined> =>
    Application.named(client, collection, body.name, signal);
  let sent = false;
  return client.retrying(async () => {
    const earlier = sent ? await find() : undefined;
    if (earlier) return earlier;
    sent = true;
    try {
      const { id, ...info } = await client.attempt<Partial<ApplicationInfo>>(request, signal);
      if (id === undefined) throw notLivy(client);
      return await Application.of(client, collection, { id, ...info }, signal);
    } catch (error) {
      const taken = /duplicate/i.test(refusal(error, 400, 409) ?? '') ? await find() : undefined;
      if (taken) return taken;
      throw error;
    }
  }, signal);
}

function notLivy({ address }: LivyClient): RequestError {
  const explanation = `${address} answered without an id. Check that the URL is Livy's.`;
  return new RequestError('REQUEST_FAILED', explanation, { reason: 'no id', retry: 'never' });
}

function mayExist(error: unknown, client: LivyClient, collection: Collection): boolean {
  if (!(error instanceof RequestError)) return true;
  // See `Application.wasRefused`.
  if (collection === 'batches' && error.fault.status === 400) return true;
  return error.fault.retry !== 'never' && (client.hasAnswered || error.code === 'TIMEOUT');
}
