import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { DriverCall } from '../../../codegen/queries/job/job.js';
import { pythonString } from '../../../codegen/sql/escape.js';
import { runStatement, type StatementOptions } from '../../livy/run-statement.js';
import type { LivySession } from '../../livy/session.js';
import type { StatementOutput } from '../../livy/statement.js';
import type { Action, Call, ResultOf } from '../../session/calls.js';
import { helperCall, helperSource } from '../../session/helper-source.js';
import { toError, type DriverFailure } from './driver-failure.js';
import type { Uploads } from './uploads.js';

/** Every poll brings a statement's code back, so long calls are compressed, and then uploaded. */
const LONGEST_PLAIN_CALL = 16_000;
const LONGEST_PACKED_CALL = 48_000;

type Reply<Result> = { readonly result: Result } | { readonly failure: DriverFailure };

/**
 * The client of `dispatch.py`, which runs each numbered call at most once. Calls must be made one
 * at a time.
 */
export class Helper {
  readonly #session: LivySession;
  readonly #uploads: Uploads;
  readonly #client = randomUUID();
  #calls = 0;

  constructor(session: LivySession, uploads: Uploads) {
    this.#session = session;
    this.#uploads = uploads;
  }

  /** Registers this client, and installs the helper unless the session turns out to have it. */
  async attach(mayBeInstalled: boolean, signal: AbortSignal): Promise<void> {
    const attach = this.#dispatch('attach', 'spark');
    const run = (code: string): Promise<StatementOutput> =>
      runStatement(this.#session, code, { signal });
    if (mayBeInstalled && succeeded(await run(attach))) return;
    const output = await run(`${helperSource().installation}\n${attach}`);
    if (succeeded(output)) return;
    throw (
      (await this.#session.causeOfDeath()) ??
      this.#statementError(
        'SESSION_START_FAILED',
        'The session started but cannot run PySpark. It needs Spark 3.5 and Python 3.8, or later.',
        output,
      )
    );
  }

  async detach(signal: AbortSignal): Promise<void> {
    await runStatement(this.#session, this.#dispatch('detach'), { signal });
  }

  async call<Name extends Action>(
    call: Call<Name>,
    options: StatementOptions,
  ): Promise<ResultOf<Name>> {
    const request = pythonString(await this.#encode(call, options.signal));
    const number = ++this.#calls;
    const fenced = { ...options, fence: this.#dispatch('abandon', number) };

    const first = await this.#part(this.#dispatch('serve', number, request), number, fenced);
    let { text } = first;
    while (text.length < first.total) {
      const next = await this.#part(this.#dispatch('send', number, text.length), number, fenced);
      if (next.total !== first.total) throw lostReply();
      text += next.text;
    }

    const reply = JSON.parse(text) as Reply<ResultOf<Name>>;
    if ('result' in reply) return reply.result;
    const { failure } = reply;
    const death = failure.code === 'SESSION_DEAD' ? await this.#session.causeOfDeath() : undefined;
    throw death ?? toError(failure, this.#session.application.client.secrets);
  }

  #dispatch(name: string, ...args: (string | number)[]): string {
    return helperCall('session.dispatch', name, pythonString(this.#client), ...args);
  }

  async #encode({ operation, args }: DriverCall, signal: AbortSignal | undefined): Promise<string> {
    const plain = JSON.stringify({ operation, args });
    if (plain.length <= LONGEST_PLAIN_CALL) return plain;
    const packed = await promisify(gzip)(plain, { level: 1 });
    if (packed.length <= LONGEST_PACKED_CALL) {
      return JSON.stringify({ packed: packed.toString('base64') });
    }
    const upload = `typespark-call-${randomUUID()}.json.gz`;
    await this.#uploads.send(upload, packed, signal);
    return JSON.stringify({ upload });
  }

  /** Runs a statement, and cuts its part of a reply out of whatever else it printed. */
  async #part(
    code: string,
    number: number,
    options: StatementOptions,
  ): Promise<{ text: string; total: number }> {
    const output = await runStatement(this.#session, code, options);
    const printed = output.data?.['text/plain'] ?? '';
    const head = new RegExp(`\\[${this.#client} ${number} (\\d+)\\]`).exec(printed);
    const end = printed.lastIndexOf(`[/${this.#client}]`);
    if (head && end > head.index) {
      return { text: printed.slice(head.index + head[0].length, end), total: Number(head[1]) };
    }
    if (output.ename === 'ModuleNotFoundError') {
      const explanation = 'The session was restarted, and what it held is gone. Connect again.';
      throw new TypesparkError('SESSION_EXPIRED', explanation);
    }
    throw (
      (await this.#session.causeOfDeath()) ??
      this.#statementError('SPARK_ERROR', 'The statement ended without a result.', output)
    );
  }

  #statementError(
    code: DriverFailure['code'],
    what: string,
    { ename, evalue, traceback }: StatementOutput,
  ): TypesparkError {
    const message = ename ? `${what}\n${ename}: ${evalue ?? ''}` : what;
    const trace = traceback?.join('') ?? '';
    return toError({ code, message, trace }, this.#session.application.client.secrets);
  }
}

function succeeded({ status }: StatementOutput): boolean {
  return status?.toLowerCase() === 'ok';
}

function lostReply(): TypesparkError {
  return new TypesparkError(
    'REQUEST_FAILED',
    'The driver dropped a result while it was being fetched. Share the session among fewer programs.',
  );
}
