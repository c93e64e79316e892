import { randomUUID } from 'node:crypto';
import { jsonBody, LivyClient } from '../../../runtime/livy/livy-client.js';
import { RequestError } from '../../../runtime/livy/request-error.js';
import type { Received, Reply } from '../http-server.js';

export type Collection = 'sessions' | 'batches';

/** A session or a batch job as a service records it. */
export interface Entry {
  readonly id: number | string;
  readonly collection: Collection;
  readonly name: string;
  readonly createdAt: Date;
  /** Its path on Livy, for as long as it is there. */
  path?: string;
  state: string;
  log: string[];
}

/** A request, with its path taken apart below the service's base. */
export interface Route {
  readonly method: string;
  readonly collection: Collection;
  readonly id: string | undefined;
  /** The rest of the path, such as `/statements/3`. */
  readonly rest: string;
  readonly query: URLSearchParams;
  readonly body: Record<string, unknown>;
}

export function routeOf(base: string, { method, path, body }: Received): Route | undefined {
  const { pathname, searchParams } = new URL(path, 'http://gateway');
  const found = /^\/(sessions|batches)(?:\/([^/]+))?(.*)$/.exec(pathname.slice(base.length));
  if (!pathname.startsWith(base) || !found) return undefined;
  const [, collection, id, rest] = found;
  const json = body[0] === '{'.charCodeAt(0) ? JSON.parse(String(body)) : {};
  return {
    method,
    collection: collection as Collection,
    id,
    rest,
    query: searchParams,
    body: json,
  };
}

/** The records of a service that lets names repeat, whose Spark is run by a real Livy behind it. */
export class Backend {
  readonly entries: Entry[] = [];
  readonly #livy: LivyClient;

  constructor(
    livyUrl: string,
    private readonly newId: () => number | string = randomUUID,
  ) {
    this.#livy = new LivyClient(livyUrl);
  }

  find({ collection, id }: Route): Entry | undefined {
    return this.entries.find(entry => entry.collection === collection && String(entry.id) === id);
  }

  /** Records one that is not launched, or that ended long ago. */
  add(
    collection: Collection,
    name: string,
    state: string,
    createdAt = new Date(Date.now()),
  ): Entry {
    const entry = { id: this.newId(), collection, name, createdAt, state, log: [] };
    this.entries.push(entry);
    return entry;
  }

  async launch({ collection, body }: Route): Promise<Entry> {
    const entry = this.add(collection, String(body.name), 'not_started');
    const kind = collection === 'sessions' ? 'pyspark' : undefined;
    const request = { ...body, kind, name: `${entry.name}-${randomUUID().slice(0, 8)}` };
    const { body: made } = await this.send('POST', `/${collection}`, request);
    entry.path = `/${collection}/${made.id}`;
    return entry;
  }

  async refresh(entry: Entry): Promise<Entry> {
    if (!entry.path) return entry;
    const { body } = await this.send('GET', entry.path);
    return Object.assign(entry, { state: body.state ?? 'killed', log: body.log ?? [] });
  }

  async stop(entry: Entry): Promise<void> {
    const { path } = entry;
    Object.assign(entry, { path: undefined, state: 'killed' });
    if (path) await this.send('DELETE', path);
  }

  /** Passes a request for something within a session on to Livy. */
  forward({ path }: Entry, { method, rest, body }: Route): Promise<Reply> {
    if (!path) return Promise.resolve({ status: 400, body: { message: 'The session has ended.' } });
    return this.send(method, path + rest, method === 'POST' ? body : undefined);
  }

  async send(method: string, path: string, json?: object) {
    const request = { method: method as 'GET', path, content: json && jsonBody(json) };
    try {
      // eslint-disable-next-line @typescript-eslint/no-explicit-any
      return { status: 200, body: await this.#livy.attempt<any>(request, undefined) };
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { status: error.fault.status ?? 502, body: { message: error.fault.reason } };
    }
  }

  /** Newest first, and without those that are too new for the service to list. */
  async list(collection: Collection, from: number, size: number, delay = 0): Promise<Entry[]> {
    const isListed = (entry: Entry) =>
      entry.collection === collection && Date.now() - Number(entry.createdAt) >= delay;
    const page = this.entries
      .filter(isListed)
      .toReversed()
      .slice(from, from + size);
    return Promise.all(page.map(entry => this.refresh(entry)));
  }
}

/** The first field of a request that a service's specification does not have. */
export function unknownField({ body }: Route, known: string): string | undefined {
  return Object.keys(body).find(field => !known.split(' ').includes(field));
}
