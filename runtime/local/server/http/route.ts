import type { IncomingRequest } from './livy-request.js';

export interface Reply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Uint8Array;
}

export type Handler = (request: IncomingRequest) => Reply | Promise<Reply>;

/** Handlers under keys such as `GET /sessions/:id`. */
export type Routes = Readonly<Record<string, Handler>>;

export function json(value: unknown, status = 200, headers: Reply['headers'] = {}): Reply {
  return {
    status,
    headers: { 'Content-Type': 'application/json;charset=utf-8', ...headers },
    body: JSON.stringify(value),
  };
}

/** An error from the web server in front of Livy's own code, which answers in HTML. */
export function errorPage(status: number, reason: string, headers: Reply['headers'] = {}): Reply {
  return {
    status,
    headers: { 'Content-Type': 'text/html;charset=iso-8859-1', ...headers },
    body:
      '<html>\n<head>\n<meta http-equiv="Content-Type" content="text/html;charset=ISO-8859-1"/>\n' +
      `<title>Error ${status} ${reason}</title>\n</head>\n` +
      `<body><h2>HTTP ERROR ${status} ${reason}</h2></body>\n</html>\n`,
  };
}
