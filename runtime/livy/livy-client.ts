import pRetry from 'p-retry';
import { sleep, throwIfAborted, withDeadline, withSignals } from '../support/abort.js';
import type { AccessOptions } from './access-options.js';
import { checkDuration } from './check-duration.js';
import { redirectError, replyError, shown, timeoutError } from './describe-failure.js';
import { parseUrl } from './parse-url.js';
import { reserveRequest } from './request-budget.js';
import { RequestError } from './request-error.js';
import { Secrets } from './secrets.js';
import { kindAt, kindThatReplies } from './servers/recognize.js';
import type { Query, ServerKind } from './servers/server-kind.js';
import { Transport, type HttpRequest } from './transport.js';

export interface LivyRequest {
  readonly method: HttpRequest['method'];
  /** From the server's base URL, for example `/sessions`. */
  readonly path: string;
  readonly query?: Query | undefined;
  readonly content?: HttpRequest['content'];
  /** For replies that say nothing, or that are not JSON. */
  readonly ignoreReply?: boolean;
  /** For one that stops work, and so is not held back to spare a throttled service. */
  readonly isUrgent?: boolean;
}

/** How long to retry a fault that seldom passes, or a server that has never answered. */
const BRIEFLY = 5000;
const FIRST_CONTACT = 1500;
/** A large request gets this many more milliseconds for each byte: 100 kB a second. */
const TIME_PER_BYTE = 0.01;

export function jsonBody(body: object): HttpRequest['content'] {
  return { type: 'application/json', bytes: Buffer.from(JSON.stringify(body)) };
}

/** Requests to one Livy server, each with a timeout, and retries for the faults that pass. */
export class LivyClient {
  /** The server's address, safe to show. */
  readonly address: string;
  readonly secrets = new Secrets();
  readonly #base: URL;
  readonly #transport: Transport;
  readonly #requestTimeout: number;
  readonly #retryTimeout: number;
  #kind: ServerKind;
  #hasAnswered = false;

  constructor(server: string, options: AccessOptions = {}) {
    const { url, login } = parseUrl(server, "The Livy server's address");
    const auth = options.auth ?? login;
    this.address = shown(url);
    this.secrets.addSettings(Object.fromEntries(url.searchParams));
    this.#base = url;
    this.#kind = kindAt(url);
    this.#transport = new Transport(url, { ...options, auth }, this.secrets);
    this.#requestTimeout = checkDuration('requestTimeout', options.requestTimeout ?? 60_000);
    this.#retryTimeout = checkDuration('retryTimeout', options.retryTimeout ?? 120_000);
  }

  /** What its URL, and its replies so far, show the server to be. */
  get kind(): ServerKind {
    return this.#kind;
  }

  /** Asks for its release, which sharpens `kind`. Only Apache Livy tells. */
  async version(signal: AbortSignal | undefined): Promise<string | undefined> {
    if (this.#kind.key === 'id') return undefined;
    try {
      const request = { method: 'GET', path: '/version' } as const;
      return (await this.request<{ version?: string }>(request, signal)).version;
    } catch (error) {
      if (error instanceof RequestError && error.fault.status !== undefined) return undefined;
      throw error;
    }
  }

  get hasAnswered(): boolean {
    return this.#hasAnswered;
  }

  /** Sends a request that is safe to repeat, until it succeeds or there is no point. */
  request<Reply>(request: LivyRequest, signal: AbortSignal | undefined): Promise<Reply> {
    return this.retrying(() => this.attempt<Reply>(request, signal), signal);
  }

  /** Sends a request once. */
  async attempt<Reply>(request: LivyRequest, signal: AbortSignal | undefined): Promise<Reply> {
    const { method, content } = request;
    const url = this.#urlOf(request);
    const label = `${method} ${shown(url)}`;
    const delay = this.#kind.isThrottled ? reserveRequest(url) : 0;
    if (delay > 0 && !request.isUrgent) await sleep(delay, signal);
    const milliseconds = this.#requestTimeout + (content?.bytes.length ?? 0) * TIME_PER_BYTE;
    const reply = await withDeadline(
      { milliseconds, signal, error: () => timeoutError(label, milliseconds) },
      limited => this.#transport.send({ method, url, content }, limited),
    );
    this.#hasAnswered = true;
    if (reply.status === 401 && !this.#transport.isHome(reply.url)) {
      throw redirectError(url, reply.url, reply.status);
    }
    const body = request.ignoreReply ? {} : parseObject(reply.text);
    if (reply.status >= 300 || !body) throw replyError(label, reply, this.secrets);
    this.#kind = kindThatReplies(this.#kind, body);
    return body as Reply;
  }

  /** Repeats work while it fails with request errors that may pass, backing off with jitter. */
  retrying<T>(
    work: () => Promise<T>,
    signal: AbortSignal | undefined,
    mayRetry?: (error: RequestError) => boolean,
  ): Promise<T> {
    let firstFailure: number | undefined;
    const shouldRetry = async ({ error }: { error: Error }): Promise<boolean> => {
      if (!(error instanceof RequestError) || mayRetry?.(error) === false) return false;
      const { retryAfter = 0 } = error.fault;
      firstFailure ??= performance.now();
      if (performance.now() - firstFailure + retryAfter >= this.#patienceWith(error)) return false;
      await sleep(retryAfter, signal);
      return true;
    };
    return withSignals([signal], async own => {
      const backoff = { minTimeout: 50, maxTimeout: 5000, randomize: true };
      try {
        return await pRetry(work, { ...backoff, retries: Infinity, shouldRetry, signal: own });
      } catch (error) {
        throwIfAborted(own);
        throw error;
      }
    });
  }

  #patienceWith({ fault }: RequestError): number {
    if (fault.status === 404 && fault.retry === 'never') return this.#kind.passing404;
    if (fault.retry === 'never') return 0;
    // A wrong URL is the likeliest reason for silence from the start, and should be said soon.
    if (!this.#hasAnswered) return Math.min(FIRST_CONTACT, this.#retryTimeout);
    return Math.min(fault.retry === 'briefly' ? BRIEFLY : Infinity, this.#retryTimeout);
  }

  #urlOf({ path, query = {} }: LivyRequest): URL {
    const url = new URL(this.#base);
    url.pathname = url.pathname.replace(/\/+$/, '') + path;
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
    return url;
  }
}

function parseObject(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}
