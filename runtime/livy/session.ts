import { randomUUID } from 'node:crypto';
import type { ErrorCode } from '../../codegen/errors/error-code.js';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { abortError, sleep, withSignals } from '../support/abort.js';
import { bestEffort } from '../support/best-effort.js';
import type { Application } from './application.js';
import { explainLog } from './explain-log.js';
import type { LivyRequest } from './livy-client.js';
import { isNotFound, refusal, RequestError } from './request-error.js';

/** Livy takes a moment to notice that a driver has died. */
const DEATH_CHECKS = 10;
const DEATH_CHECK_PAUSE = 300;
const SHUTDOWN_CHECKS = 50;

/** As opposed to a 404 for something within the session. */
const NO_SUCH_SESSION = /^Session '.*' not found/;

export interface Attempts {
  /** Hears of each time that a request is sent. */
  readonly onAttempt?: () => void;
  /** Can rule out the retry of a fault that would get one. */
  readonly mayRetry?: (error: RequestError) => boolean;
}

/** A running Livy session. Once it is found dead or gone, everything that waits on it is told. */
export class LivySession {
  readonly #lost = new AbortController();

  constructor(readonly application: Application) {}

  /** Aborts, with the error that says why, when the session is found dead or gone. */
  get lost(): AbortSignal {
    return this.#lost.signal;
  }

  /** Sends a request that is safe to repeat to a path within the session. */
  request<Reply>(
    request: LivyRequest,
    signal: AbortSignal | undefined,
    { onAttempt, mayRetry }: Attempts = {},
  ): Promise<Reply> {
    const { application } = this;
    return withSignals([signal, this.lost], either =>
      application.client.retrying(
        async () => {
          if (request.method !== 'GET' && !(await application.isSafeToAddress(either))) {
            throw this.#expire();
          }
          try {
            onAttempt?.();
            const path = application.path + request.path;
            return await application.client.attempt<Reply>({ ...request, path }, either);
          } catch (error) {
            if (isNotFound(error) || refusal(error, 400, 500) !== undefined)
              await this.check(either);
            throw isMissedLookup(error) ? worthRetrying(error) : error;
          }
        },
        either,
        mayRetry,
      ),
    );
  }

  /** The same bytes twice under one name do no harm, so this is safe to repeat. */
  async upload(name: string, bytes: Uint8Array, signal: AbortSignal | undefined): Promise<void> {
    const boundary = randomUUID();
    const head =
      `--${boundary}\r\nContent-Disposition: form-data; name="file"; filename="${name}"\r\n` +
      'Content-Type: application/octet-stream\r\n\r\n';
    const content = {
      type: `multipart/form-data; boundary=${boundary}`,
      bytes: Buffer.concat([Buffer.from(head), bytes, Buffer.from(`\r\n--${boundary}--\r\n`)]),
    };
    await this.request(
      { method: 'POST', path: '/upload-file', content, ignoreReply: true },
      signal,
    );
  }

  /** Fails if the session is dead or gone. To Livy, this is a heartbeat. */
  async check(signal: AbortSignal | undefined): Promise<void> {
    for (let checks = 0; ; checks++) {
      if (checks === SHUTDOWN_CHECKS || !(await this.application.refresh(signal))) {
        throw this.#expire();
      }
      // It refuses requests already, but only its next state says whether it died or was deleted.
      if (this.application.state !== 'shutting_down') break;
      await sleep(DEATH_CHECK_PAUSE, signal);
    }
    if (!this.application.hasEnded) return;
    const log = await this.application.finalLog();
    // A session that is being deleted is `dead` for a moment before it goes.
    if (await this.#hasGone()) throw this.#expire(log);
    throw this.#markLost(
      'SESSION_DEAD',
      `has ended (its state is "${this.application.state}"). Connect again to start a new one.`,
      log,
    );
  }

  /** Deletes it, and tells everything that waits on it why. */
  async end(why: string): Promise<void> {
    this.#markLost('SESSION_EXPIRED', `${why} Connect again to start a new one.`);
    await bestEffort(signal => this.application.delete(signal));
  }

  /** For a statement that failed as if its driver had died: the session's end, if that is so. */
  async causeOfDeath(): Promise<TypesparkError | undefined> {
    await bestEffort(async signal => {
      for (let checks = 0; checks < DEATH_CHECKS; checks++) {
        await this.check(signal);
        await sleep(DEATH_CHECK_PAUSE, signal);
      }
    });
    return this.lost.aborted ? abortError(this.lost) : undefined;
  }

  async #hasGone(): Promise<boolean> {
    return (await bestEffort(signal => this.application.refresh(signal))) === false;
  }

  #expire(log?: string[]): TypesparkError {
    return this.#markLost(
      'SESSION_EXPIRED',
      'has expired: it timed out or was deleted, or the server restarted. Connect again to ' +
        'start a new one.',
      log,
    );
  }

  #markLost(code: ErrorCode, what: string, log = this.application.lastSeenLog): TypesparkError {
    const { info, client } = this.application;
    const message = `Session ${info.id} on ${client.address} ${what}\n${explainLog(log)}`;
    this.#lost.abort(new TypesparkError(code, message));
    return abortError(this.lost);
  }
}

/** A 404 for a session that was just seen is a race in Livy. See `Application.refresh`. */
function isMissedLookup(error: unknown): error is RequestError {
  return NO_SUCH_SESSION.test(refusal(error, 404) ?? '');
}

function worthRetrying({ fault: { reason } }: RequestError): RequestError {
  const explanation = `Livy lists the session, but keeps answering: ${reason}`;
  return new RequestError('REQUEST_FAILED', explanation, { reason, retry: 'briefly' });
}
