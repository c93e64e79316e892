/** What sessions and batches have in common. */
export interface App {
  readonly id: number;
  readonly name: string | undefined;
  readonly state: string;
  readonly log: readonly string[];
  /** Whether the server should now remove it. */
  readonly expired: boolean;
  /** Notes that a client asked about it. */
  heartbeat?(): void;
  describe(): object;
  stop(): Promise<void>;
}

const LINES_IN_DESCRIPTION = 10;

/** The fields that Livy reports for both, as it does off YARN and without impersonation. */
export function describeApp({ id, name, state, log }: App): object {
  return {
    id,
    name: name ?? null,
    appId: null,
    owner: null,
    proxyUser: null,
    state,
    appInfo: { driverLogUrl: null, sparkUiUrl: null, executorLogUrls: null },
    log: log.slice(-LINES_IN_DESCRIPTION),
  };
}

/** A log in Livy's layout, where a heading stands before each stream. */
export function livyLog(stdout: readonly string[], stderr: readonly string[]): string[] {
  return ['stdout: ', ...stdout, '\nstderr: ', ...stderr];
}
