import { setTimeout as sleep } from 'node:timers/promises';

export interface Answer {
  readonly status: number;
  readonly bytes: Buffer;
  /** Parsed if it is JSON, and otherwise text. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests assert on its shape
  readonly body: any;
}

/** Livy's REST API with nothing in between, so that the server is tested apart from our client. */
export class LivyApi {
  readonly origin: string;
  readonly headers: Record<string, string>;

  constructor(url: string) {
    const { origin, username, password } = new URL(url);
    this.origin = origin;
    this.headers = {
      'X-Requested-By': 'tests',
      ...(username && { Authorization: `Basic ${btoa(`${username}:${password}`)}` }),
    };
  }

  /** `request` is a method and a path, such as `GET /sessions`. */
  async send(request: string, content?: unknown, headers = this.headers): Promise<Answer> {
    const [method, path] = request.split(' ');
    const body = content instanceof FormData ? content : JSON.stringify(content);
    const response = await fetch(this.origin + path, { method, headers, body });
    const bytes = Buffer.from(await response.arrayBuffer());
    return { status: response.status, bytes, body: parse(bytes.toString()) };
  }

  /** Polls a session, batch or statement until it is in none of these states. */
  async leave(path: string, ...states: string[]): Promise<Answer> {
    return until(async () => {
      const answer = await this.send(`GET ${path}`);
      return !states.includes(answer.body.state) && !lacksOutput(answer) && answer;
    });
  }

  /** Starts a PySpark session, and gives its path once it is ready. */
  async open(fields: object = {}): Promise<string> {
    const created = await this.send('POST /sessions', { kind: 'pyspark', ...fields });
    const path = `/sessions/${created.body.id}`;
    const { body } = await this.leave(path, 'starting');
    if (body.state !== 'idle')
      throw new Error(`No session: ${JSON.stringify([created.body, body])}`);
    return path;
  }

  /** Submits a statement, and gives its path. */
  async submit(session: string, code: string, kind?: string): Promise<string> {
    const { body } = await this.send(`POST ${session}/statements`, { code, kind });
    return `${session}/statements/${body.id}`;
  }

  async run(session: string, code: string, kind?: string): Promise<Answer> {
    return this.leave(await this.submit(session, code, kind), 'waiting', 'running');
  }

  /** What some Python prints. It must succeed. */
  async printed(session: string, code: string): Promise<string> {
    const { output } = (await this.run(session, code)).body;
    if (output.status !== 'ok') throw new Error(`${output.ename}: ${output.evalue}`);
    return output.data['text/plain'];
  }
}

/** Whether this is a statement that was read just as it ended. */
export function lacksOutput({ body }: Answer): boolean {
  return body.state === 'available' && body.output === null;
}

export function fileForm(name: string, content: string | Uint8Array, part = 'file'): FormData {
  const form = new FormData();
  form.set(part, new Blob([content]), name);
  return form;
}

/** The first truthy result of a check that is made again and again. */
export async function until<T>(check: () => T | false | Promise<T | false>): Promise<T> {
  const deadline = Date.now() + 150_000;
  while (Date.now() < deadline) {
    const result = await check();
    if (result) return result;
    await sleep(25);
  }
  throw new Error(`Gave up waiting for ${check}`);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
