import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describeApp, livyLog, type App } from './app.js';
import { parseDuration } from './duration.js';
import { parseKind, type Kind } from './kind.js';
import { Lifetime } from './lifetime.js';
import { limits } from './limits.js';
import { LivyError } from './livy-error.js';
import { halfUpdated } from './races.js';
import type { SessionRequest, StatementRequest } from './requests.js';
import type { ServerContext } from './server-settings.js';
import { Shell, type UploadKind } from './shell.js';
import { StatementQueue } from './statement-queue.js';
import type { QueuedStatement } from './statement.js';

/** An interactive session. */
export class SessionApp implements App {
  readonly #lifetime: Lifetime;
  readonly #shell: Shell;
  readonly #statements: StatementQueue;
  #phase: 'starting' | 'running' | 'shutting_down' = 'starting';

  constructor(
    readonly id: number,
    private readonly kind: Kind,
    private readonly request: SessionRequest,
    private readonly context: ServerContext,
  ) {
    this.#lifetime = new Lifetime(request);
    const cancelTimeout = request.conf?.['livy.rsc.job-cancel.timeout'];
    const cancelMs = cancelTimeout === undefined ? limits.cancelMs : parseDuration(cancelTimeout);
    const conf = { 'spark.app.name': `livy-session-${id}`, ...request.conf };
    this.#shell = new Shell(context, { ...request, conf });

    const retention = Number.parseInt(request.conf?.['livy.rsc.retained-statements'] ?? '');
    this.#statements = new StatementQueue(
      this.#shell,
      {
        retention: retention > 0 ? retention : limits.retainedStatements,
        cancelMs,
        races: context.races,
      },
      () => this.recordActivity(),
    );
    this.#shell.call('ready', {}).then(
      () => {
        if (this.#phase === 'starting') this.#phase = 'running';
        this.recordActivity();
      },
      // The state is now `dead`, and the log says why.
      () => undefined,
    );
  }

  get name(): string | undefined {
    return this.request.name;
  }

  get state(): 'starting' | 'idle' | 'busy' | 'shutting_down' | 'dead' {
    if (this.#shell.process.ended) return 'dead';
    if (this.#phase !== 'running') return this.#phase;
    return this.#statements.busy ? 'busy' : 'idle';
  }

  get log(): string[] {
    const { lines, endedMsAgo } = this.#shell.process;
    return livyLog([], this.context.races ? halfUpdated.log(lines, endedMsAgo) : lines);
  }

  get expired(): boolean {
    return (
      this.#shell.process.forgettable || this.#lifetime.isOver({ idle: this.state === 'idle' })
    );
  }

  get statements(): StatementQueue {
    this.#requireActive();
    return this.#statements;
  }

  heartbeat(): void {
    this.#lifetime.heartbeat();
  }

  recordActivity(): void {
    this.#lifetime.recordActivity();
  }

  execute({ code = '', kind: named }: StatementRequest): QueuedStatement {
    this.#requireRunning();
    const kind = named === undefined ? this.kind : parseKind(named);
    if (kind === 'shared') {
      throw new LivyError(500, 'Code type should be specified if session kind is shared');
    }
    return this.#statements.add(kind, code);
  }

  cancel(statement: number): void {
    this.#requireRunning();
    this.#statements.find(statement)?.cancel();
  }

  async upload(kind: UploadKind, name: string, content: Uint8Array): Promise<void> {
    this.#requireActive();
    this.recordActivity();
    const source = join(this.#shell.process.folder, `upload-${randomUUID()}`);
    await writeFile(source, content);
    await this.#shell.call('upload', { kind, name, source });
  }

  describe(): object {
    const { request } = this;
    return {
      ...describeApp(this),
      kind: this.kind,
      ttl: request.ttl ?? null,
      idleTimeout: request.idleTimeout ?? null,
      driverMemory: request.driverMemory ?? null,
      driverCores: request.driverCores ?? 0,
      executorMemory: request.executorMemory ?? null,
      executorCores: request.executorCores ?? 0,
      conf: request.conf ?? {},
      archives: request.archives ?? [],
      files: request.files ?? [],
      heartbeatTimeoutInSecond: request.heartbeatTimeoutInSecond ?? 0,
      jars: request.jars ?? [],
      numExecutors: request.numExecutors ?? 0,
      pyFiles: request.pyFiles ?? [],
      queue: request.queue ?? null,
    };
  }

  stop(): Promise<void> {
    this.#phase = 'shutting_down';
    return this.#shell.process.stop();
  }

  #requireActive(): void {
    if (this.state === 'dead' || this.state === 'shutting_down') {
      throw new LivyError(400, { msg: "requirement failed: Session isn't active." });
    }
  }

  #requireRunning(): void {
    if (this.state !== 'idle' && this.state !== 'busy') {
      throw new LivyError(
        500,
        `java.lang.IllegalStateException: Session is in state ${this.state}`,
      );
    }
  }
}
