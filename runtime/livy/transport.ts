import { Axios, type AxiosProxyConfig, type AxiosResponse } from 'axios';
import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { throwIfAborted } from '../support/abort.js';
import type { AccessOptions } from './access-options.js';
import { Credentials } from './credentials.js';
import { networkError, redirectError } from './describe-failure.js';
import { httpsForIpAddress } from './ip-tunnel.js';
import { parseUrl } from './parse-url.js';
import type { Secrets } from './secrets.js';

export interface HttpRequest {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly url: URL;
  readonly content?: { readonly type: string; readonly bytes: Buffer } | undefined;
}

export interface HttpReply {
  readonly status: number;
  readonly text: string;
  readonly retryAfter: string | undefined;
  /** Where it came from, after any redirects. */
  readonly url: URL;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;

/** Sends requests for one server. Its credentials go to that server and to no other. */
export class Transport {
  readonly #home: URL;
  readonly #secrets: Secrets;
  readonly #credentials: Credentials;
  readonly #axios: Axios;

  constructor(home: URL, options: AccessOptions, secrets: Secrets) {
    const { ca, proxy = isLoopback(home) ? false : undefined } = options;
    this.#home = home;
    this.#secrets = secrets;
    this.#credentials = new Credentials(options, secrets);
    // Not `axios.create`, which would inherit what the program has set for its own requests.
    this.#axios = new Axios({
      adapter: 'http',
      httpAgent: new HttpAgent({ keepAlive: true }),
      httpsAgent: new HttpsAgent({ keepAlive: true, ...(ca && { ca: Buffer.from(ca) }) }),
      proxy: typeof proxy === 'string' ? proxyConfig(proxy, secrets) : proxy,
      maxRedirects: 0,
      responseType: 'text',
      validateStatus: null,
    });
  }

  /** Gives a reply of any status. A refusal gets one more try if credentials can be renewed. */
  async send(request: HttpRequest, signal: AbortSignal): Promise<HttpReply> {
    const renew = this.#credentials.renewal();
    const reply = await this.#follow(request, signal);
    return reply.status === 401 && renew() ? this.#follow(request, signal) : reply;
  }

  /** Whether a URL is the server's own. The same host's HTTPS port counts, as an upgrade. */
  isHome({ origin }: URL): boolean {
    return origin === this.#home.origin || origin === `https://${this.#home.host}`;
  }

  async #follow(request: HttpRequest, signal: AbortSignal): Promise<HttpReply> {
    let { url } = request;
    for (let redirects = 0; ; redirects++) {
      const { status, data, headers } = await this.#exchange({ ...request, url }, signal);
      const location = textOf(headers.location);
      if (!REDIRECTS.includes(status) || !location || !URL.canParse(location, url.href)) {
        return { status, text: data, retryAfter: textOf(headers['retry-after']), url };
      }
      const next = new URL(location, url);
      next.username = next.password = '';
      // A standby server names the active one with 307. A 302 elsewhere leads to a sign-in page.
      const followed = this.isHome(next) ? status !== 303 : status >= 307;
      const downgrade = url.protocol === 'https:' && next.protocol !== 'https:';
      if (!followed || downgrade || redirects === MOST_REDIRECTS) {
        throw redirectError(url, next, status);
      }
      url = next;
    }
  }

  async #exchange(
    { method, url, content }: HttpRequest,
    signal: AbortSignal,
  ): Promise<AxiosResponse<string>> {
    const plain = {
      accept: 'application/json',
      // Results are compressed already, and Livy takes longer to gzip them than to send them.
      'accept-encoding': 'identity',
      'user-agent': 'typespark',
      'x-requested-by': 'typespark',
      ...(content && { 'content-type': content.type }),
    };
    const home = this.isHome(url);
    const request = { method, url: url.href, headers: plain, body: content?.bytes };
    const headers = home ? await this.#credentials.headersFor(request, signal) : plain;
    try {
      const response = await this.#axios.request<string>({
        method,
        url: url.href,
        headers,
        data: content?.bytes,
        transport: httpsForIpAddress(url),
        signal,
      });
      if (home) this.#credentials.keepCookies(response.headers['set-cookie'] ?? []);
      return response;
    } catch (error) {
      throwIfAborted(signal);
      throw networkError(url, error, this.#secrets);
    }
  }
}

function textOf(header: unknown): string | undefined {
  return typeof header === 'string' ? header : undefined;
}

function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function proxyConfig(proxy: string, secrets: Secrets): AxiosProxyConfig {
  const { url, login } = parseUrl(proxy, '`proxy`');
  if (login) secrets.add(login.password);
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  return { protocol: url.protocol, host: url.hostname, port, ...(login && { auth: login }) };
}
