import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { abortable } from '../support/abort.js';
import type { AccessOptions, RequestToSign } from './access-options.js';
import type { Secrets } from './secrets.js';

type Headers = Record<string, string>;

/** Everything that tells one server who we are. Its fields are private so that nothing shows them. */
export class Credentials {
  readonly #options: AccessOptions;
  readonly #secrets: Secrets;
  readonly #cookies = new Map<string, string>();
  #token: Promise<unknown> | undefined;
  #renewals = 0;

  constructor(options: AccessOptions, secrets: Secrets) {
    this.#options = options;
    this.#secrets = secrets;
    const { auth } = options;
    if (auth && !('token' in auth)) {
      required('auth.username', auth.username);
      secrets.add(required('auth.password', auth.password));
    }
  }

  /** The request's headers, with those that identify us. */
  async headersFor(request: RequestToSign, signal: AbortSignal): Promise<Headers> {
    const own = lowerCased(this.#options.headers);
    const kept = [...this.#cookies].map(([name, value]) => `${name}=${value}`);
    const cookie = [own.cookie ?? [], kept].flat().join('; ');
    const authorization = await this.#authorization(signal);
    const headers = {
      ...request.headers,
      ...own,
      ...(cookie && { cookie }),
      ...(authorization && { authorization }),
    };
    this.#secrets.addHeaders(headers);
    const sign = this.#ask('signRequest', () =>
      this.#options.signRequest?.({ ...request, headers }),
    );
    const signed = lowerCased(await abortable(sign, signal));
    for (const value of Object.values(signed)) this.#secrets.addPassing(value);
    return { ...headers, ...signed };
  }

  /** Gateways use cookies to keep a login, and to keep us on one server. */
  keepCookies(setCookie: readonly string[]): void {
    for (const line of setCookie) {
      const [, name, value] = /^\s*([^=;\s]+)=([^;]*)/.exec(line) ?? [];
      if (!name) continue;
      if (!value || /;\s*max-age=(0|-)/i.test(line)) this.#cookies.delete(name);
      else this.#cookies.set(name, value);
    }
  }

  /**
   * Call this before a request, and its result if the request is refused. That forgets what may
   * have expired, once for all the requests that carried it, and says whether to try again.
   */
  renewal(): () => boolean {
    const renewals = this.#renewals;
    return () => {
      if (renewals !== this.#renewals) return true;
      const { auth, signRequest } = this.#options;
      const refreshes = auth !== undefined && 'token' in auth && typeof auth.token === 'function';
      if (!refreshes && !signRequest && this.#cookies.size === 0) return false;
      this.#renewals++;
      this.#token = undefined;
      this.#cookies.clear();
      return true;
    };
  }

  async #authorization(signal: AbortSignal): Promise<string | undefined> {
    const { auth } = this.#options;
    if (!auth) return undefined;
    if (!('token' in auth)) {
      return `Basic ${Buffer.from(`${auth.username}:${auth.password}`).toString('base64')}`;
    }
    const { token } = auth;
    this.#token ??= this.#ask('auth.token', () => (typeof token === 'function' ? token() : token));
    try {
      return `Bearer ${required('auth.token', await abortable(this.#token, signal)).trim()}`;
    } catch (error) {
      this.#token = undefined;
      throw error;
    }
  }

  async #ask<T>(option: string, callback: () => T | Promise<T>): Promise<T> {
    try {
      return await callback();
    } catch (error) {
      // It is not kept as the cause: an identity provider's errors tend to carry its requests.
      const reason = this.#secrets.hideIn(error instanceof Error ? error.message : String(error));
      throw new TypesparkError('AUTH_FAILED', `The ${option} function failed: ${reason}`);
    }
  }
}

/** An unset environment variable would otherwise be sent as "undefined". */
function required(option: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new TypesparkError('INVALID_ARGUMENT', `\`${option}\` must be text, not ${typeof value}.`);
}

function lowerCased(headers: Readonly<Headers> = {}): Headers {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name.toLowerCase(),
      required(`headers.${name}`, value),
    ]),
  );
}
