import { setTimeout as sleep } from 'node:timers/promises';
import type { Kind } from './kind.js';
import { halfUpdated } from './races.js';
import type { Shell } from './shell.js';

const CANCEL_INTERVAL_MS = 100;
const PROGRESS_INTERVAL_MS = 500;

export interface StatementSettings {
  /** How long a cancelled statement has to stop before it is called cancelled anyway. */
  readonly cancelMs: number;
  readonly races: boolean;
}

/** A piece of code in a session, and what became of it. */
export class QueuedStatement {
  #state: 'waiting' | 'running' | 'available' | 'cancelling' | 'cancelled' = 'waiting';
  #output: object | null = null;
  #progress = 0;
  #progressAskedAt = 0;
  #started = 0;
  #completed = 0;
  #isHalfUpdated = false;

  constructor(
    readonly id: number,
    private readonly kind: Kind,
    private readonly code: string,
    private readonly shell: Shell,
    private readonly settings: StatementSettings,
  ) {}

  /** Livy cannot encode half a surrogate pair, and fails every request for such an output. */
  get isReadable(): boolean {
    return isWellFormed(this.#output);
  }

  /** Runs it, unless it was cancelled while it waited. It never rejects. */
  async run(): Promise<void> {
    if (this.#state === 'waiting') {
      this.#state = 'running';
      this.#started = this.#progressAskedAt = Date.now();
      const { status, ...details } = await this.#execute();
      this.#output = { status, execution_count: this.id, ...details };
    }
    this.#state = this.#state === 'running' ? 'available' : 'cancelled';
    this.#progress = 1;
    this.#completed = Date.now();
    this.#isHalfUpdated = this.settings.races;
  }

  /** Stops its Spark jobs. As on Livy, plain Python on the driver runs on. */
  cancel(): void {
    if (this.#state === 'waiting') this.#state = 'cancelled';
    if (this.#state !== 'running') return;
    this.#state = 'cancelling';
    void this.#cancelJobs();
  }

  /** Brings the progress up to date for a later poll, so that this one need not wait for it. */
  refreshProgress(): void {
    if (this.#state !== 'running') return;
    if (Date.now() - this.#progressAskedAt < PROGRESS_INTERVAL_MS) return;
    this.#progressAskedAt = Infinity;
    this.shell.call('progress', { statement: this.id }).then(
      progress => {
        if (this.#state === 'running') this.#progress = progress;
        this.#progressAskedAt = Date.now();
      },
      () => undefined,
    );
  }

  describe(): object {
    const stale = this.#isHalfUpdated && halfUpdated.statement;
    this.#isHalfUpdated = false;
    return {
      id: this.id,
      code: this.code,
      state: this.#state,
      output: this.#output,
      progress: this.#progress,
      started: this.#started,
      completed: this.#completed,
      ...stale,
    };
  }

  #execute(): Promise<{ status: string }> {
    return this.shell
      .call('execute', { statement: this.id, kind: this.kind, code: this.code })
      .catch((error: unknown) => ({
        status: 'error',
        ename: 'Error',
        evalue: (error as Error).message,
        traceback: [],
      }));
  }

  /** Again and again, because the statement may not have started its job yet, or may start more. */
  async #cancelJobs(): Promise<void> {
    const deadline = Date.now() + this.settings.cancelMs;
    while (this.#state === 'cancelling' && Date.now() < deadline) {
      await this.shell.call('cancel', { statement: this.id }).catch(() => undefined);
      await sleep(CANCEL_INTERVAL_MS);
    }
    this.#state = 'cancelled';
  }
}

function isWellFormed(value: unknown): boolean {
  if (typeof value === 'string') return value.isWellFormed();
  return typeof value !== 'object' || value === null || Object.values(value).every(isWellFormed);
}
