import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { withoutSuffix } from '../../livy/application-name.js';
import type { Application } from '../../livy/application.js';
import { explainLog } from '../../livy/explain-log.js';
import { numberOf } from '../../livy/find-application.js';
import { followLog } from '../../livy/follow-log.js';
import { pacer } from '../../livy/pacer.js';
import type { ActionOptions } from '../../session/driver.js';
import { toError, type DriverFailure } from '../livy-session/driver-failure.js';

/**
 * How far a batch job has got, in Livy's words. `dead` means that it failed.
 *
 * @example
 * if ((await job.state()) === 'running') await job.kill();
 */
export type JobState = 'starting' | 'running' | 'success' | 'dead' | 'killed';

/**
 * What `logs` takes.
 *
 * @example
 * for await (const line of job.logs({ follow: false })) console.log(line);
 */
export interface LogOptions extends ActionOptions {
  /** Whether to go on until the job ends, which is the default, or stop at its latest line. */
  readonly follow?: boolean | undefined;
}

/** Any other state is taken for `running`, though `wait` gives up on one that Livy does not have. */
const STATES = new Map<string, JobState>([
  ['not_started', 'starting'],
  ['starting', 'starting'],
  ['success', 'success'],
  ['dead', 'dead'],
  ['error', 'dead'],
  ['killed', 'killed'],
]);

/** As `batch.py` prints it. */
const FAILURE_LINE = /\[typespark-failure\] (\{.*\})$/;

/**
 * A job that runs by itself on the cluster. Aborting a call to it stops only that call.
 *
 * @example
 * const job = await Spark.job(url, 'nightly');
 * await job.wait();
 */
export class BatchJob {
  /** Livy's number for it. Where ids are not numbers, it is made from `reference`. */
  readonly id: number;
  /** Its id as the server writes it, which `Spark.job` and the commands take on every server. */
  readonly reference: string;
  /** The name that it was submitted under, less any characters that cannot stand in a URL. */
  readonly name: string | undefined;
  readonly #application: Application;
  readonly #onKilled: (() => void) | undefined;
  #killed = false;
  #failure: Promise<TypesparkError> | undefined;

  /** @internal */
  constructor(application: Application, onKilled?: () => void) {
    const { id, name } = application.info;
    this.id = numberOf(application.info);
    this.reference = String(id);
    this.name = name ? withoutSuffix(name) : undefined;
    this.#application = application;
    this.#onKilled = onKilled;
  }

  /**
   * Its state now.
   *
   * @example
   * console.log(await job.state()); // running
   */
  async state({ signal }: ActionOptions = {}): Promise<JobState> {
    const application = this.#application;
    if (application.hasEnded || (await application.refresh(signal))) {
      return STATES.get(application.state) ?? 'running';
    }
    if (this.#killed) return 'killed';
    throw new TypesparkError(
      'JOB_NOT_FOUND',
      `${this.#label} is no longer on ${application.client.address}: it was killed, or it ended ` +
        'over ten minutes ago, or the server restarted. Check its output before submitting it again.',
    );
  }

  /**
   * Resolves when it has succeeded. Otherwise it rejects, with the cause from the job's log.
   *
   * @example
   * await job.wait({ signal: AbortSignal.timeout(3_600_000) });
   */
  async wait(options: ActionOptions = {}): Promise<void> {
    const pause = pacer(this.#application.client.kind.paces.job, options.signal);
    for (;;) {
      const state = await this.state(options);
      if (state === 'success') return;
      if (state === 'killed') throw new TypesparkError('JOB_FAILED', `${this.#label} was killed.`);
      if (state === 'dead') throw await (this.#failure ??= this.#explainFailure());
      this.#application.throwIfStuckInUnknownState();
      await pause();
    }
  }

  /**
   * The lines of its log that Livy still has, and then each new one until it ends.
   *
   * @example
   * for await (const line of job.logs()) console.log(line);
   */
  logs({ follow = true, signal }: LogOptions = {}): AsyncGenerator<string, void> {
    return followLog(this.#application, { follow, signal });
  }

  /**
   * Stops it, upon which Livy forgets it. Writes that it has finished stay.
   *
   * @example
   * await job.kill();
   */
  async kill({ signal }: ActionOptions = {}): Promise<void> {
    // Set first, for a `wait` that finds the job gone before our request returns.
    this.#killed = true;
    await this.#application.delete(signal);
    this.#onKilled?.();
  }

  get #label(): string {
    return this.name ? `Job ${this.reference} (${this.name})` : `Job ${this.reference}`;
  }

  async #explainFailure(): Promise<TypesparkError> {
    const application = this.#application;
    if (application.wasRefused) {
      return new TypesparkError(
        'JOB_FAILED',
        `${this.#label} was never launched: it is still listed as starting, with no log. Livy does ` +
          'that with a job that it refused, and gives the reason only in its reply to the request. ' +
          'Kill the job, and submit it again to get the reason.',
      );
    }
    const log = await application.finalLog();
    const failure = failureIn(log);
    const reason = failure
      ? `failed with ${failure.code}: ${failure.message}`
      : `failed.\n${explainLog(log)}`;
    return toError(
      { code: 'JOB_FAILED', message: `${this.#label} ${reason}`, trace: log.join('\n') },
      application.client.secrets,
    );
  }
}

function failureIn(log: readonly string[]): Omit<DriverFailure, 'trace'> | undefined {
  const json = log.map(line => FAILURE_LINE.exec(line)?.[1]).findLast(match => match !== undefined);
  try {
    return JSON.parse(json ?? '') as Omit<DriverFailure, 'trace'>;
  } catch {
    // There is none, or the JVM wrote into the middle of it.
    return undefined;
  }
}
