import type { IncomingMessage } from 'node:http';
import { basename } from 'node:path';
import { limits } from '../apps/limits.js';
import { LivyError } from '../apps/livy-error.js';

/** Room for the largest upload with its multipart framing, or the longest code with its escapes. */
const LARGEST_BODY = 2 * limits.uploadBytes;

/** The parts of a request that handlers read, each refused in Livy's way when it is malformed. */
export class IncomingRequest {
  constructor(
    private readonly message: IncomingMessage,
    /** The route's named segments, and the query string. */
    private readonly parameters: ReadonlyMap<string, string>,
  ) {}

  get acceptsGzip(): boolean {
    return this.message.headers['accept-encoding']?.includes('gzip') ?? false;
  }

  text(name: string): string {
    return this.parameters.get(name) ?? '';
  }

  integer(name: string, fallback = 0): number {
    const text = this.parameters.get(name);
    if (text === undefined) return fallback;
    if (!/^[-+]?\d+$/.test(text)) throw new LivyError(400, { msg: `For input string: "${text}"` });
    return Number(text);
  }

  async json(): Promise<unknown> {
    const text = (await this.#body()).toString();
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new LivyError(400, (error as SyntaxError).message);
    }
  }

  /** The file in one part of a multipart form. */
  async file(part: string): Promise<{ name: string; content: Uint8Array }> {
    const headers = { 'Content-Type': this.message.headers['content-type'] ?? '' };
    const body = new Response(await this.#body(), { headers });
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- for not streaming; the size is capped
    const file = (await body.formData().catch(() => undefined))?.get(part);
    if (!(file instanceof File)) throw new LivyError(400, `No ${part} sent!`);
    if (file.size > limits.uploadBytes) throw tooLarge();
    return { name: basename(file.name), content: new Uint8Array(await file.arrayBuffer()) };
  }

  async #body(): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    // Read to the end even past the limit, or the client would see a reset and not the reply.
    for await (const chunk of this.message as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size <= LARGEST_BODY) chunks.push(chunk);
    }
    if (size > LARGEST_BODY) throw tooLarge();
    return Buffer.concat(chunks);
  }
}

function tooLarge(): LivyError {
  return new LivyError(
    500,
    'org.scalatra.servlet.SizeConstraintExceededException: Too large request or file',
  );
}
