import { readSync, writeSync } from 'node:fs';

/** A message is one byte for its kind, four for its length, and its content. */
const HEADER_BYTES = 5;
const KINDS = { data: 0, end: 1, failure: 2, endAndReady: 3 } as const;

/** The worker's pipes to `node_process.py`. They block, since there is nothing else to do. */
export class Channel {
  readonly #input: number;
  readonly #output: number;
  #spare = Buffer.allocUnsafeSlow(0);

  constructor(input: number, output: number) {
    this.#input = input;
    this.#output = output;
  }

  /** The content of the next message. */
  receive(): Buffer {
    return this.#fill(Buffer.allocUnsafeSlow(this.#header().size));
  }

  /**
   * The content of each message, up to the one that ends them. Each overwrites the one before,
   * since spent buffers would pile up until a full garbage collection.
   */
  *remaining(): Generator<Buffer> {
    for (let next = this.#header(); next.kind !== KINDS.end; next = this.#header()) {
      if (next.size > this.#spare.length) this.#spare = Buffer.allocUnsafeSlow(next.size);
      yield this.#fill(this.#spare.subarray(0, next.size));
    }
  }

  send(kind: keyof typeof KINDS, content: Uint8Array): void {
    const header = Buffer.alloc(HEADER_BYTES, KINDS[kind]);
    header.writeUInt32LE(content.length, 1);
    writeFully(this.#output, header);
    writeFully(this.#output, content);
  }

  #header(): { readonly kind: number; readonly size: number } {
    const header = this.#fill(Buffer.alloc(HEADER_BYTES));
    return { kind: header.readUInt8(), size: header.readUInt32LE(1) };
  }

  #fill(bytes: Buffer): Buffer {
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(this.#input, bytes, filled, bytes.length - filled, null);
      if (count === 0) throw new Error('The rows stopped arriving before their end.');
      filled += count;
    }
    return bytes;
  }
}

export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    written += writeSync(descriptor, bytes, written);
  }
}
