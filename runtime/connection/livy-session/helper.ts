import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { DriverCall } from '../../../codegen/queries/job/job.js';
import { pythonString } from '../../../codegen/sql/escape.js';
import { LongStatements } from '../../livy/long-statements.js';
import { runStatement, StatementRefused, submit } from '../../livy/run-statement.js';
import type { StatementOptions } from '../../livy/run-statement.js';
import type { LivySession } from '../../livy/session.js';
import type { Action, Call, ResultOf } from '../../session/calls.js';
import { bestEffort } from '../../support/best-effort.js';
import { DispatchClient, type Printed } from './dispatch-client.js';
import { toError, type DriverFailure } from './driver-failure.js';
import { attachHelper } from './install-helper.js';
import { Transfers } from './transfers.js';
import { Uploads } from './uploads.js';

/** Every poll brings a statement's code back, so long calls are compressed, and then uploaded. */
const LONGEST_PLAIN_CALL = 16_000;
const LONGEST_PACKED_CALL = 64_000;

type Reply<Result> = { readonly result: Result } | { readonly failure: DriverFailure };

/** Has `dispatch.py` run each numbered call at most once. Calls must be made one at a time. */
export class Helper {
  readonly uploads: Uploads;
  readonly #session: LivySession;
  readonly #dispatch: DispatchClient;
  readonly #statements: LongStatements;
  #calls = 0;

  constructor(session: LivySession) {
    this.#session = session;
    this.#dispatch = new DispatchClient(session);
    this.#statements = new LongStatements(session);
    this.uploads = new Uploads(session, new Transfers(this.#dispatch, this.#statements));
  }

  attach(mayBeInstalled: boolean, signal: AbortSignal): Promise<void> {
    return attachHelper(this.#dispatch, this.#statements, mayBeInstalled, signal);
  }

  async detach(signal: AbortSignal): Promise<void> {
    await runStatement(this.#session, this.#dispatch.statement('detach'), { signal });
  }

  async call<Name extends Action>(
    call: Call<Name>,
    options: StatementOptions,
  ): Promise<ResultOf<Name>> {
    const { canCancel } = this.#session.application.client.kind;
    const first = await (canCancel
      ? this.#start('serve', call, options)
      : this.#inBackground(call, options));
    let { text } = first;
    while (text.length < first.total) {
      const next = await this.#run('send', text.length, options);
      if (next.total !== first.total) throw lostReply();
      text += next.text;
    }

    const reply = JSON.parse(text) as Reply<ResultOf<Name>>;
    if ('result' in reply) return reply.result;
    const { failure } = reply;
    const death = failure.code === 'SESSION_DEAD' ? await this.#session.causeOfDeath() : undefined;
    throw death ?? toError(failure, this.#session.application.client.secrets);
  }

  /** Runs a call under the next number, and gives the first part of its reply. */
  async #start(
    how: 'serve' | 'start',
    call: DriverCall,
    options: StatementOptions,
  ): Promise<Printed> {
    const request = pythonString(await this.#encode(call, options.signal));
    this.#calls++;
    try {
      return await this.#run(how, request, options);
    } catch (error) {
      if (!(error instanceof StatementRefused)) throw error;
      this.#statements.shortenBelow(request.length, error);
      return this.#start(how, call, options);
    }
  }

  /** Where a statement cannot be stopped, a call runs beside short ones that wait for it in turns. */
  async #inBackground(call: DriverCall, options: StatementOptions): Promise<Printed> {
    try {
      let reply = await this.#start('start', call, options);
      while (reply.total === 0) reply = await this.#run('send', 0, options);
      return reply;
    } catch (error) {
      await bestEffort(signal => submit(this.#session, this.#fence, signal));
      throw error;
    }
  }

  #run(name: string, argument: string | number, options: StatementOptions): Promise<Printed> {
    const code = this.#dispatch.statement(name, this.#calls, argument);
    return this.#dispatch.run(code, this.#calls, { ...options, fence: this.#fence });
  }

  /** Stops the latest call, or keeps it from running if it is still on its way. */
  get #fence(): string {
    return this.#dispatch.statement('abandon', this.#calls);
  }

  async #encode({ operation, args }: DriverCall, signal: AbortSignal | undefined): Promise<string> {
    const { longest } = this.#statements;
    const plain = JSON.stringify({ operation, args });
    // Quoting may double its length.
    if (plain.length <= Math.min(LONGEST_PLAIN_CALL, longest / 2)) return plain;
    const bytes = await promisify(gzip)(plain, { level: 1 });
    if ((bytes.length * 4) / 3 <= Math.min(LONGEST_PACKED_CALL, longest)) {
      return JSON.stringify({ packed: bytes.toString('base64') });
    }
    const upload = `typespark-call-${randomUUID()}.json.gz`;
    await this.uploads.send(upload, bytes, work => work(), signal);
    return JSON.stringify({ upload });
  }
}

function lostReply(): TypesparkError {
  return new TypesparkError(
    'REQUEST_FAILED',
    'The driver dropped a result while it was being fetched. Share the session among fewer programs.',
  );
}
