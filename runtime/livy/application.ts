import { bestEffort } from './best-effort.js';
import type { LivyClient } from './livy-client.js';
import { isNotFound, RequestError } from './request-error.js';

/** Livy serves sessions and batch jobs alike, under these two paths. */
export type Collection = 'sessions' | 'batches';

/** What Livy says of a session or a batch job. Compatible servers leave out all but the id. */
export interface ApplicationInfo {
  readonly id: number | string;
  readonly name?: string | null;
  readonly state?: string | null;
  readonly appId?: string | null;
  readonly log?: readonly string[] | null;
}

const FINAL_STATES = ['error', 'dead', 'killed', 'success'];

/** More than Livy keeps by default. */
const LOG_LINES = 1000;

/**
 * How long a job may be `starting` with an empty log. Apache Livy, which answers to names, has a log
 * as soon as it launches one. Another server may have none while the job waits for room.
 */
const LAUNCH_PATIENCE = { apache: 30_000, other: 600_000 };

/**
 * One session or batch job. A server that restarts gives its ids out again, so requests go to the
 * name where the server allows that, and elsewhere the name is checked before anything is changed.
 */
export class Application {
  readonly #foundAt = performance.now();
  #seenAt = this.#foundAt;

  private constructor(
    readonly client: LivyClient,
    private readonly collection: Collection,
    /** As last seen. */
    public info: ApplicationInfo,
    private readonly answersToName: boolean,
  ) {}

  static async named(
    client: LivyClient,
    collection: Collection,
    name: string,
    signal: AbortSignal | undefined,
  ): Promise<Application | undefined> {
    const info = await lookUp(client, collection, name, signal);
    if (info) return new Application(client, collection, info, true);
    const listed = (await list(client, collection, signal)).find(each => each.name === name);
    return listed && Application.of(client, collection, listed, signal);
  }

  static async of(
    client: LivyClient,
    collection: Collection,
    info: ApplicationInfo,
    signal: AbortSignal | undefined,
  ): Promise<Application> {
    const named = info.name ? await lookUp(client, collection, info.name, signal) : undefined;
    return new Application(client, collection, info, named?.id === info.id);
  }

  /** Its state in lower case, as last seen. */
  get state(): string {
    return this.wasRefused ? 'dead' : (this.info.state?.toLowerCase() ?? 'unknown');
  }

  /** Livy registers a job before it checks the request, and lists a refused one as starting for ever. */
  get wasRefused(): boolean {
    const { state, appId, log } = this.info;
    const isUnlaunched = state?.toLowerCase() === 'starting' && !appId && log?.length === 0;
    const patience = LAUNCH_PATIENCE[this.answersToName ? 'apache' : 'other'];
    return this.collection === 'batches' && isUnlaunched && this.#seenAt - this.#foundAt > patience;
  }

  get hasEnded(): boolean {
    return FINAL_STATES.includes(this.state);
  }

  get path(): string {
    const key = this.answersToName ? this.info.name : this.info.id;
    return `/${this.collection}/${encodeURIComponent(String(key))}`;
  }

  /** Asks for its state, and says whether it still exists. */
  async refresh(signal: AbortSignal | undefined): Promise<boolean> {
    try {
      const request = { method: 'GET', path: this.path } as const;
      const info = await this.client.request<ApplicationInfo>(request, signal);
      const same = info.id === this.info.id && (!this.info.name || info.name === this.info.name);
      if (!same) return false;
      this.info = info;
      this.#seenAt = performance.now();
      return true;
    } catch (error) {
      if (isNotFound(error)) return false;
      throw error;
    }
  }

  /** Whether a request to `path` cannot reach a stranger. It asks only if the path is an id. */
  async isSafeToAddress(signal: AbortSignal | undefined): Promise<boolean> {
    return this.answersToName || this.refresh(signal);
  }

  /** The end of its log, unless it has gone. */
  async log(signal: AbortSignal | undefined): Promise<string[] | undefined> {
    const request = {
      method: 'GET',
      path: `${this.path}/log`,
      query: { size: LOG_LINES },
    } as const;
    try {
      if (!(await this.isSafeToAddress(signal))) return undefined;
      return this.redacted(await this.client.request(request, signal));
    } catch (error) {
      if (isNotFound(error)) return undefined;
      throw error;
    }
  }

  /** As much of its log as can be had quickly, to explain a failure with. */
  async finalLog(): Promise<string[]> {
    return (await bestEffort(signal => this.log(signal))) ?? this.lastSeenLog;
  }

  /** Stops and removes it, unless it has gone already. */
  async delete(signal: AbortSignal | undefined): Promise<void> {
    // By id, since a session that is reused by name may have a successor under that name.
    const path = `/${this.collection}/${encodeURIComponent(this.info.id)}`;
    try {
      await this.client.retrying(async () => {
        if (!(await this.refresh(signal))) return;
        await this.client.attempt({ method: 'DELETE', path, ignoreReply: true }, signal);
      }, signal);
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
  }

  /** The few lines of log that came with its state, which are all there is once it has gone. */
  get lastSeenLog(): string[] {
    return this.redacted(this.info);
  }

  private redacted({ log }: Pick<ApplicationInfo, 'log'>): string[] {
    return (log ?? []).map(line => this.client.secrets.hideIn(line));
  }
}

/** Every session or batch job that the server remembers. */
export async function list(
  client: LivyClient,
  collection: Collection,
  signal: AbortSignal | undefined,
): Promise<ApplicationInfo[]> {
  const all = new Map<ApplicationInfo['id'], ApplicationInfo>();
  for (;;) {
    const from = all.size;
    const page = await client.request<{ total?: number; sessions?: ApplicationInfo[] | null }>(
      { method: 'GET', path: `/${collection}`, query: { from } },
      signal,
    );
    for (const info of page.sessions ?? []) all.set(info.id, info);
    if (all.size === from || all.size >= (page.total ?? 0)) return [...all.values()];
  }
}

/** Gives nothing if there is no such name, or if the server takes only ids in a path. */
function lookUp(
  client: LivyClient,
  collection: Collection,
  name: string,
  signal: AbortSignal | undefined,
): Promise<ApplicationInfo | undefined> {
  const path = `/${collection}/${encodeURIComponent(name)}`;
  return client.retrying(async () => {
    try {
      const info = await client.attempt<ApplicationInfo>({ method: 'GET', path }, signal);
      return info.name === name ? info : undefined;
    } catch (error) {
      const unsupported = error instanceof RequestError && error.code === 'REQUEST_FAILED';
      if (unsupported && error.fault.retry !== 'patiently') return undefined;
      throw error;
    }
  }, signal);
}
