import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Job } from '../../../codegen/queries/job/job.js';
import type { Naming } from '../../../codegen/types/naming.js';
import { RequestError } from '../../livy/request-error.js';
import type { SessionFields } from '../../livy/session-fields.js';
import type { LivySession } from '../../livy/session.js';
import type { Action, Call, ResultOf } from '../../session/calls.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import type { SettingValues } from '../../session/payloads.js';
import type { Listener } from '../../session/progress/spark-event.js';
import { abortable, onAbort, throwIfAborted, withSignals } from '../../support/abort.js';
import { bestEffort } from '../../support/best-effort.js';
import { Semaphore } from '../../support/semaphore.js';
import type { ConnectOptions } from './connect-options.js';
import { Helper } from './helper.js';
import { interruptible, unlessExiting, watchProcess } from './process-end.js';

/** Each statement holds up the user's next one, so a loop of small actions must not add its own. */
const RELEASE_DELAY = 3000;

export interface LivyConnection {
  readonly session: LivySession;
  readonly appName: string;
  /** What the session was asked for, which batch jobs ask for too. */
  readonly fields: SessionFields;
  readonly naming: Naming;
  readonly listener: Listener;
  /** Whether the server was started for this connection, and ends with it. */
  readonly builtIn: boolean;
  /** Whether the session goes on after `close`. */
  readonly shared: boolean;
  /** Lets go of the session, and of any server that was started for it. */
  readonly disconnect: (signal: AbortSignal | undefined) => Promise<void>;
}

/**
 * The driver of a Livy session. Livy runs one statement at a time and forgets all but the last
 * few, so calls queue here rather than there.
 */
export class LivyDriver implements Driver {
  readonly naming: Naming;
  readonly workingDirectory: string | undefined;
  readonly #connection: LivyConnection;
  readonly #helper: Helper;
  readonly #oneAtATime = new Semaphore(1);
  readonly #tracked = new Set<Promise<unknown>>();
  readonly #leftovers = new Set<Call>();
  readonly #unneeded: Call[] = [];
  /** Releases that the session was too busy for. They follow the next call that succeeds. */
  readonly #postponed: Call[] = [];
  /** These abort in order: to stop waiting for tracked work, to end calls, and to end releases. */
  readonly #stopWaiting = new AbortController();
  readonly #closed = new AbortController();
  readonly #disconnected = new AbortController();
  /** Fails the queued calls along with one that gave up, or each would wait as long again. */
  #outage = new AbortController();
  #closing: Promise<void> | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(connection: LivyConnection) {
    this.naming = connection.naming;
    this.workingDirectory = connection.builtIn ? process.cwd() : undefined;
    this.#connection = connection;
    this.#helper = new Helper(connection.session);
  }

  get connection(): LivyConnection {
    return this.#connection;
  }

  /** Whether `upload-file` has been found missing or broken. */
  get uploadsTravelInStatements(): boolean {
    return this.#helper.uploads.travelInStatements;
  }

  /** Readies the session for calls, and reports on the settings that are asked about. */
  async open(
    settings: readonly string[],
    signal: AbortSignal,
    { delta }: Pick<ConnectOptions, 'delta'> = {},
  ): Promise<SettingValues> {
    await this.#helper.attach(this.#connection.shared, signal);
    const call = { operation: 'session.describe', args: { settings } } as const;
    const found = await this.#helper.call(call, { signal });
    this.#helper.uploads.found(found.uploads);
    if (delta)
      await this.#helper.call({ operation: 'session.require_delta', args: {} }, { signal });
    this.#stopWatching = watchProcess({
      onIdle: () => void bestEffort(() => this.close()),
      onExit: () => {
        this.#stopWaiting.abort();
        return this.#close();
      },
    });
    return found.settings;
  }

  call<Name extends Action>(call: Call<Name>, options?: ActionOptions): Promise<ResultOf<Name>> {
    return this.#whileOpen(options, signal =>
      withSignals([signal, this.#outage.signal], either =>
        this.#oneAtATime.run(() => this.#run(call, either), either),
      ),
    );
  }

  upload(
    name: string,
    content: () => Uint8Array | Promise<Uint8Array>,
    options?: ActionOptions,
  ): Promise<void> {
    return this.#whileOpen(options, signal =>
      this.#helper.uploads.ensure(
        name,
        content,
        work => this.#oneAtATime.run(work, signal),
        signal,
      ),
    );
  }

  release(calls: readonly Call[]): void {
    if (calls.length === 0) return;
    const call = { operation: 'session.release', args: { calls } } as const;
    const { signal } = this.#disconnected;
    this.#oneAtATime
      .run(() => this.#helper.call(call, { signal }), signal)
      .catch((error: unknown) => {
        if (isBusy(error)) this.#postponed.push(...calls);
      });
  }

  releaseLater(calls: readonly Call[]): void {
    if (this.#unneeded.length === 0) {
      setTimeout(() => this.release(this.#unneeded.splice(0)), RELEASE_DELAY).unref();
    }
    this.#unneeded.push(...calls);
  }

  releaseAtClose(call: Call): () => void {
    if (this.#connection.shared) this.#leftovers.add(call);
    return () => void this.#leftovers.delete(call);
  }

  track(work: Promise<unknown>): void {
    const forget = (): boolean => this.#tracked.delete(settled);
    const settled: Promise<unknown> = work.then(forget, forget);
    this.#tracked.add(settled);
  }

  async close({ signal }: ActionOptions = {}): Promise<void> {
    const stopWatching = onAbort(signal, () => this.#stopWaiting.abort());
    await unlessExiting(this.#close()).finally(stopWatching);
    throwIfAborted(signal);
  }

  #whileOpen<T>(
    options: ActionOptions | undefined,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const { lost } = this.#connection.session;
    return interruptible([this.#closed.signal, lost, options?.signal], work);
  }

  async #run<Name extends Action>(call: Call<Name>, signal: AbortSignal): Promise<ResultOf<Name>> {
    const { listener } = this.#connection;
    const { operation } = call;
    const sql = (call.args as { readonly job?: Job }).job?.sql;
    const started = performance.now();
    const timed = () => ({ operation, sql, milliseconds: performance.now() - started });
    const onProgress = (fraction: number): void =>
      listener({ kind: 'progress', ...timed(), fraction });
    try {
      const result = await this.#helper.call(call, { signal, onProgress });
      listener({ kind: 'statement', ...timed(), error: undefined });
      this.release(this.#postponed.splice(0));
      return result;
    } catch (error) {
      if (isBusy(error) || (error instanceof RequestError && error.fault.retry === 'patiently')) {
        this.#outage.abort(error);
        this.#outage = new AbortController();
      }
      if (error instanceof TypesparkError) listener({ kind: 'statement', ...timed(), error });
      throw error;
    }
  }

  #close(): Promise<void> {
    return (this.#closing ??= this.#shutDown().finally(this.#stopWatching));
  }

  async #shutDown(): Promise<void> {
    const { shared, disconnect } = this.#connection;
    const hurry = this.#stopWaiting.signal;
    while (this.#tracked.size > 0 && !hurry.aborted) {
      await abortable(Promise.all(this.#tracked), hurry).catch(() => undefined);
    }
    const closed = new TypesparkError(
      'SESSION_CLOSED',
      'The session was closed. Await every action before close(), or connect again.',
    );
    this.#closed.abort(closed);
    if (shared) this.release([...this.#postponed, ...this.#unneeded.splice(0), ...this.#leftovers]);
    else this.#disconnected.abort(closed);
    // Our turn comes once the running call has cancelled its job, and what was released is freed.
    await bestEffort(signal =>
      this.#oneAtATime.run(
        () => (shared ? this.#helper.detach(signal) : Promise.resolve()),
        signal,
      ),
    );
    this.#disconnected.abort(closed);
    try {
      await disconnect(hurry);
    } catch (error) {
      if (!hurry.aborted) throw error;
      await bestEffort(disconnect);
    }
  }
}

function isBusy(error: unknown): boolean {
  return error instanceof TypesparkError && error.code === 'SESSION_BUSY';
}
