import { RequestError, type Fault } from './request-error.js';
import type { Secrets } from './secrets.js';
import type { HttpReply } from './transport.js';

const LONGEST_REASON = 600;
const PASSING_STATUSES = [408, 429, 502, 503, 504];
const UNTRUSTED_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;
const MALFORMED_REQUEST = /^ERR_(INVALID|HTTP_INVALID)/;

interface ErrorBody {
  readonly msg?: unknown;
  readonly message?: unknown;
  readonly error?: { readonly message?: unknown } | null;
}

/** A URL without its query, where some gateways take a key. */
export function shown(url: URL): string {
  return url.origin + url.pathname.replace(/\/$/, '');
}

/** For a request that got no reply. */
export function networkError(url: URL, error: unknown, secrets: Secrets): RequestError {
  const { code = '', message = '' } = error as { code?: string; message?: string };
  const reason = secrets.hideIn(message.trim() || code);
  if (MALFORMED_REQUEST.test(code)) {
    const explanation = `A request could not be sent: ${reason}. Check \`headers\` and \`auth\`.`;
    return new RequestError('INVALID_ARGUMENT', explanation, { reason, retry: 'never' });
  }
  const untrusted = UNTRUSTED_CERTIFICATE.test(code);
  const advice = untrusted
    ? 'If a private authority signed its certificate, pass that authority as `ca`.'
    : 'Check the URL, and that Livy is running and can be reached from this machine.';
  return new RequestError(
    'SERVER_UNREACHABLE',
    `Cannot reach ${url.origin}: ${reason}. ${advice}`,
    {
      reason,
      retry: untrusted ? 'never' : 'patiently',
    },
  );
}

export function timeoutError(request: string, milliseconds: number): RequestError {
  const reason = `no reply within ${Math.round(milliseconds)} ms`;
  return new RequestError(
    'TIMEOUT',
    `${request} got ${reason}. Check the server, or raise \`requestTimeout\`.`,
    { reason, retry: 'patiently' },
  );
}

export function redirectError(from: URL, to: URL, status: number): RequestError {
  const reason = `redirected to ${shown(to)}`;
  return new RequestError(
    'REQUEST_FAILED',
    `${shown(from)} ${reason}, which was not followed. If that is a sign-in page, pass ` +
      'credentials as `auth`. If it is Livy, connect to that address.',
    { status, reason, retry: 'never' },
  );
}

/** For a reply that is not a 2xx, or that is not the JSON object we expected. */
export function replyError(request: string, reply: HttpReply, secrets: Secrets): RequestError {
  const { status } = reply;
  const reason = secrets.hideIn(reasonIn(reply.text)).slice(0, LONGEST_REASON);
  const said = `${request} was answered with ${status}${reason && `: ${reason}`}`;
  const fault: Fault = {
    status,
    reason,
    retry: retryFor(status, reason),
    retryAfter: retryDelayIn(reply.retryAfter),
  };
  if (status === 401 || status === 403 || status === 407) {
    const advice = {
      401: 'Check the credentials in the URL or in `auth`.',
      403: 'Check the credentials, and that this user may do that, and act as any `proxyUser`.',
      407: "Check the credentials in the proxy's URL.",
    }[status];
    return new RequestError('AUTH_FAILED', `${said}\n${advice}`, fault);
  }
  if (status >= 502 && status <= 504) {
    const advice = 'Check that Livy is running behind that gateway.';
    return new RequestError('SERVER_UNREACHABLE', `${said}\n${advice}`, fault);
  }
  return new RequestError('REQUEST_FAILED', said + adviceFor(status, reason), fault);
}

function adviceFor(status: number, reason: string): string {
  if (status < 300 || status === 404 || status === 405) {
    return "\nCheck that the URL is Livy's, with any gateway's base path.";
  }
  return reason.includes('cannot be added to user sessions')
    ? "\nUse a file system that the cluster shares, or list that folder in the server's livy.file.local-dir-whitelist."
    : '';
}

function retryFor(status: number, reason: string): Fault['retry'] {
  if (PASSING_STATUSES.includes(status)) return 'patiently';
  if (status === 400 && reason.includes('too many sessions are being created')) return 'patiently';
  // A 500 is mostly Livy's own verdict, but Knox sends one when it loses a connection to Livy.
  return status >= 500 && status !== 501 ? 'briefly' : 'never';
}

/** Livy's errors are HTML, a JSON string or `{ msg }`, and gateways add shapes of their own. */
function reasonIn(body: string): string {
  let text: string;
  try {
    const json = JSON.parse(body) as string | ErrorBody | null;
    const message =
      typeof json === 'string' ? json : (json?.msg ?? json?.message ?? json?.error?.message);
    text = typeof message === 'string' ? message : body;
  } catch {
    text = body.replace(/<(head|script|style)\b.*?<\/\1>|<[^<>]*>/gis, ' ');
  }
  return text.replace(/\s+/g, ' ').trim();
}

/** `Retry-After` is a number of seconds or a date. */
function retryDelayIn(retryAfter: string | undefined): number | undefined {
  if (retryAfter === undefined) return undefined;
  const seconds = Number(retryAfter);
  const wait = Number.isNaN(seconds) ? Date.parse(retryAfter) - Date.now() : seconds * 1000;
  return wait > 0 ? wait : undefined;
}
