import { isDeepStrictEqual } from 'node:util';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { sleep } from '../support/abort.js';
import { bestEffort } from '../support/best-effort.js';
import { list } from './list-applications.js';
import type { LivyClient } from './livy-client.js';
import { isNotFound, refusal, RequestError } from './request-error.js';
import type { ApplicationInfo, Collection } from './servers/server-kind.js';

const LIVE_STATES = [
  'not_started',
  'starting',
  'recovering',
  'idle',
  'busy',
  'running',
  'shutting_down',
];
const FINAL_STATES = ['error', 'dead', 'killed', 'success'];

/** How long to wait on any other state, which may as well be a server's word for "ended". */
const UNKNOWN_STATE_PATIENCE = 600_000;

/** How often, and how far apart, to read again what Livy may be in the middle of changing. */
const REREADS = 4;
const REREAD_PAUSE = 250;

/** More than Livy keeps by default. */
const LOG_LINES = 1000;

/**
 * How long a job may be `starting` with an empty log. Apache Livy, which answers to names, has a log
 * as soon as it launches one. Another server may have none while the job waits for room.
 */
const LAUNCH_PATIENCE = { apache: 30_000, other: 600_000 };

/**
 * One session or batch job. Apache Livy gives its ids out again when it restarts, so there requests go
 * to the name. If a gateway takes only ids, the name is checked before anything is changed.
 */
export class Application {
  readonly #foundAt = performance.now();
  #seenAt = this.#foundAt;
  #stateSince = this.#foundAt;

  private constructor(
    readonly client: LivyClient,
    private readonly collection: Collection,
    /** As last seen. */
    public info: ApplicationInfo,
    private answersToName: boolean,
  ) {}

  /** All that have this name, oldest first. */
  static async named(
    client: LivyClient,
    collection: Collection,
    name: string,
    signal: AbortSignal | undefined,
  ): Promise<Application[]> {
    const info = await lookUp(client, collection, name, signal);
    if (info) return [new Application(client, collection, info, true)];
    const listed = (await list(client, collection, signal)).filter(each => each.name === name);
    return Promise.all(listed.map(each => Application.of(client, collection, each, signal)));
  }

  /** The one with this id, if there is one, on a server that never repeats an id. */
  static async at(
    client: LivyClient,
    collection: Collection,
    id: string,
    signal: AbortSignal | undefined,
  ): Promise<Application | undefined> {
    const application = new Application(client, collection, { id }, false);
    try {
      return (await application.refresh(signal)) ? application : undefined;
    } catch (error) {
      // It may not even have the form of this server's ids.
      if (refusal(error, 400) === undefined) throw error;
      return undefined;
    }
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

  get isStateKnown(): boolean {
    return LIVE_STATES.includes(this.state) || this.hasEnded;
  }

  /** Livy registers a job before it checks the request, and lists a refused one as starting for ever. */
  get wasRefused(): boolean {
    const patience = LAUNCH_PATIENCE[this.answersToName ? 'apache' : 'other'];
    return this.isUnlaunched && this.#seenAt - this.#foundAt > patience;
  }

  private get isUnlaunched(): boolean {
    const { state, appId, log } = this.info;
    const isStarting = state?.toLowerCase() === 'starting';
    const isLivysJob = this.collection === 'batches' && this.client.kind.key === 'name';
    return isLivysJob && isStarting && !appId && log?.length === 0;
  }

  get hasEnded(): boolean {
    return this.wasRefused || hasEnded(this.info);
  }

  get isLive(): boolean {
    return !this.hasEnded && this.state !== 'shutting_down';
  }

  get path(): string {
    const key = this.answersToName ? this.info.name : this.info.id;
    return `/${this.collection}/${encodeURIComponent(String(key))}`;
  }

  /** Asks for its state, and says whether it still exists. */
  async refresh(signal: AbortSignal | undefined): Promise<boolean> {
    if (await this.refreshFrom(this.path, signal)) return true;
    if (this.client.kind.key === 'id') return false;
    // Livy reads its tables without a lock, so one look can miss. And a slow deletion of an earlier
    // session of this name takes the name from this one for good.
    if (!(await this.refreshFrom(this.pathById, signal))) return false;
    this.answersToName = false;
    return true;
  }

  /** For whatever waits on it: fails once it has long been seen in one state that we do not know. */
  throwIfStuckInUnknownState(): void {
    if (this.isStateKnown || this.#seenAt - this.#stateSince < UNKNOWN_STATE_PATIENCE) return;
    throw new TypesparkError(
      'TIMEOUT',
      `${this.collection === 'batches' ? 'Job' : 'Session'} ${this.info.id} on ` +
        `${this.client.address} has been in the state "${this.state}" for ` +
        `${UNKNOWN_STATE_PATIENCE / 60_000} minutes. That is not one of Livy's states, so it may ` +
        'have ended or may still run. Check it on the server.',
    );
  }

  /** Whether `path` still means this application, and not a later one that was given its id. */
  async isSafeToAddress(signal: AbortSignal | undefined): Promise<boolean> {
    return this.answersToName || this.client.kind.key === 'id' || this.refresh(signal);
  }

  /** The end of its log, unless it has gone. */
  async log(signal: AbortSignal | undefined): Promise<string[] | undefined> {
    if (!this.client.kind.hasLog)
      return (await this.refresh(signal)) ? this.lastSeenLog : undefined;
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

  /**
   * As much of its log as can be had quickly, to explain a failure with. A session can be in its
   * last state before Livy has read all that its driver printed, so this waits for the log to rest.
   */
  async finalLog(): Promise<string[]> {
    let log: string[] | undefined;
    await bestEffort(async signal => {
      for (let rereads = 0; rereads <= REREADS; rereads++) {
        if (log) await sleep(REREAD_PAUSE, signal);
        const latest = await this.log(signal);
        if (!latest || isDeepStrictEqual(latest, log)) return;
        log = latest;
      }
    });
    return log ?? this.lastSeenLog;
  }

  /** Stops and removes it, unless it has gone already. */
  async delete(signal: AbortSignal | undefined): Promise<void> {
    // By id, since a session that is reused by name may have a successor under that name.
    const path = this.pathById;
    const request = { method: 'DELETE', path, ignoreReply: true, isUrgent: true } as const;
    const { client } = this;
    const remove = (): Promise<void> =>
      client.retrying(async () => {
        const isOurs = client.kind.key === 'id' || (await this.refreshUntilLaunched(signal));
        if (isOurs) await client.attempt(request, signal);
      }, signal);
    // A 404 for what was there a moment ago may be a gateway's, so it is not believed the first time.
    for (let tries = client.kind.key === 'id' ? 1 : 2; tries > 0; tries--) {
      try {
        await remove();
        return;
      } catch (error) {
        if (!isNotFound(error)) throw error;
      }
    }
  }

  /** The few lines of log that came with its state, which are all there is once it has gone. */
  get lastSeenLog(): string[] {
    return this.redacted(this.info);
  }

  private get pathById(): string {
    return `/${this.collection}/${encodeURIComponent(this.info.id)}`;
  }

  private async refreshFrom(path: string, signal: AbortSignal | undefined): Promise<boolean> {
    try {
      const request = { method: 'GET', path, query: this.client.kind.details } as const;
      const reply = await this.client.request<ApplicationInfo>(request, signal);
      const { kind } = this.client;
      const info = kind.describe(reply);
      const { id, name } = this.info;
      if (kind.key === 'name' && (info.id !== id || (name && info.name !== name))) return false;
      this.#seenAt = performance.now();
      if (info.state !== this.info.state) this.#stateSince = this.#seenAt;
      this.info = info;
      return true;
    } catch (error) {
      if (isNotFound(error)) return false;
      throw error;
    }
  }

  /** Deleting a job that Livy is just launching would unlist it and leave it running. */
  private async refreshUntilLaunched(signal: AbortSignal | undefined): Promise<boolean> {
    for (let rereads = 0; await this.refresh(signal); rereads++) {
      if (!this.isUnlaunched || rereads === REREADS) return true;
      await sleep(REREAD_PAUSE, signal);
    }
    return false;
  }

  /** Some servers give a log as one text. */
  private redacted({ log }: { readonly log?: ApplicationInfo['log'] | string }): string[] {
    const lines = typeof log === 'string' ? (log.match(/.+/g) ?? []) : (log ?? []);
    return lines.map(line => this.client.secrets.hideIn(line));
  }
}

export function hasEnded({ state }: ApplicationInfo): boolean {
  return FINAL_STATES.includes(state?.toLowerCase() ?? '');
}

/** Gives nothing if there is no such name, or if the server takes only ids in a path. */
async function lookUp(
  client: LivyClient,
  collection: Collection,
  name: string,
  signal: AbortSignal | undefined,
): Promise<ApplicationInfo | undefined> {
  if (client.kind.key === 'id') return undefined;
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
