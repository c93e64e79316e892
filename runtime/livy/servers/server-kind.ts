/** Livy serves sessions and batch jobs alike, under these two paths. */
export type Collection = 'sessions' | 'batches';

/** What a server says of a session or a batch job, in Livy's words. All but the id may be missing. */
export interface ApplicationInfo {
  readonly id: number | string;
  readonly name?: string | null | undefined;
  readonly state?: string | null | undefined;
  readonly appId?: string | null | undefined;
  readonly log?: readonly string[] | null | undefined;
  /** From a server whose ids are not numbered in order. */
  readonly createdAt?: string | undefined;
}

export type Query = Readonly<Record<string, number | boolean>>;

/** The milliseconds between the polls of one wait: a share of the time so far, within two bounds. */
export interface Pace {
  readonly fastest: number;
  readonly slowest: number;
  readonly share: number;
}

/** How a server differs from others that speak Livy's API. */
export interface ServerKind {
  readonly name: string;
  /** Matches the host and path of its URLs. */
  readonly url?: RegExp;
  /** Keys that only its replies have, for when a gateway hides its URL. */
  readonly replyKeys?: readonly string[];

  /**
   * What tells applications apart. Apache Livy refuses a `name` twice and takes one in a path, but
   * gives its ids out again after a restart. Other servers never repeat an `id`, and let names repeat.
   */
  readonly key: 'name' | 'id';
  /** Puts its reply about an application, or an entry of its list, in Livy's words. */
  describe(reply: ApplicationInfo): ApplicationInfo;
  /** Without this query, its replies about applications leave out their names. */
  readonly details?: Query;
  readonly list: {
    /** The key of a page's entries. */
    readonly entries: string;
    /** The query for the page that starts at a position. */
    readonly from: (position: number) => Query;
    /** Whether `total` counts the whole list, and not just the page. */
    readonly hasTotal: boolean;
  };
  /** For how many milliseconds it may answer 404 for something that exists. */
  readonly passing404: number;

  /** The request within a session that holds off its idle timeout. */
  readonly keepAlive: {
    readonly method: 'POST' | 'PUT';
    readonly path: string;
    readonly body?: object;
  };
  /** The field of a new session that sets its idle timeout. */
  readonly idleField?: 'idleTimeout' | 'ttl';
  /** Whether it has `/log`. If not, all that it tells comes with an application's state. */
  readonly hasLog: boolean;
  /** Whether `upload-file` is worth trying. */
  readonly hasUpload: boolean;
  /** Whether its sessions have Delta Lake set up, among extensions that asking for it would replace. */
  readonly hasDelta: boolean;
  /** Whether cancelling a statement that is running stops its Spark jobs. */
  readonly canCancel: boolean;
  /** Where a batch job waits by default, from the session's working directory. */
  readonly stagingDirectory?: string;

  /** Livy's fields for a new application that it does not have. */
  readonly lacks: readonly string[];
  /** The keys that it allows in `conf`, if not all. */
  readonly allowedSettings?: RegExp;
  /** A key that it must have in `conf`, and what that holds. */
  readonly requiredSetting?: { readonly key: string; readonly holds: string };

  readonly paces: Readonly<Record<'statement' | 'start' | 'job' | 'log', Pace>>;
  /** The longest time between heartbeats, in milliseconds. */
  readonly heartbeat: number;
  /** The milliseconds between asking why a statement is neither running nor finished. */
  readonly inquiry: number;
  /** Whether it limits how many requests one user may make. */
  readonly isThrottled: boolean;
}
