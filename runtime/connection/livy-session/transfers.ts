import { randomUUID } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { pythonString } from '../../../codegen/sql/escape.js';
import type { LongStatements } from '../../livy/long-statements.js';
import { submit } from '../../livy/run-statement.js';
import { bestEffort } from '../../support/best-effort.js';
import type { DispatchClient } from './dispatch-client.js';

/** How many parts to send before asking how many arrived. Livy retains eight statements. */
const WINDOW = 4;
/** A last part of up to this many bytes is polled itself, which saves a statement. */
const POLLED_BYTES = 2400;
/** After this many windows of which nothing arrived, the parts are taken to be too long. */
const MOST_STALLS = 2;

interface Transfer {
  readonly id: string;
  readonly name: string;
  readonly bytes: Buffer;
}

/**
 * Sends files in statements. `transfers.py` takes a part only if it is whole and the next one due,
 * so parts may be repeated, lost or late. Sending goes on from wherever it has got to.
 */
export class Transfers {
  constructor(
    private readonly dispatch: DispatchClient,
    private readonly statements: LongStatements,
  ) {}

  /** Whether the driver has an upload. */
  async has(name: string, signal: AbortSignal | undefined): Promise<boolean> {
    const code = this.dispatch.statement('has_upload', pythonString(name));
    return (await this.dispatch.run(code, 'upload', { signal })).text === 'True';
  }

  async send(name: string, content: Uint8Array, signal: AbortSignal | undefined): Promise<void> {
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
    const transfer = { id: randomUUID(), name, bytes };
    try {
      let received = 0;
      let stalls = 0;
      do {
        const before = received;
        received = await this.#sendWindow(transfer, before, signal);
        stalls = received > before ? 0 : stalls + 1;
        if (stalls > MOST_STALLS) {
          this.statements.shortenBelow(((bytes.length - before) * 4) / 3, notArriving(name));
          stalls = 0;
        }
      } while (received < bytes.length);
    } catch (error) {
      const discard = this.dispatch.statement('discard', pythonString(transfer.id));
      await bestEffort(limited => submit(this.dispatch.session, discard, limited));
      throw error;
    }
  }

  /** Gives the number of bytes that the driver has afterwards. */
  async #sendWindow(
    transfer: Transfer,
    start: number,
    signal: AbortSignal | undefined,
  ): Promise<number> {
    const { length } = transfer.bytes;
    let at = start;
    for (let parts = 0; parts < WINDOW && length - at > POLLED_BYTES;) {
      const end = Math.min(at + Math.floor(this.statements.longest / 4) * 3, length);
      // A part that may not have arrived is sent again, and shorter if that was why.
      if (!(await this.statements.offer(this.#part(transfer, at, end), signal))) continue;
      at = end;
      parts++;
    }
    const last = this.#part(transfer, at, length - at > POLLED_BYTES ? at : length);
    const { text } = await this.dispatch.run(last, transfer.id, {
      signal,
      isBehindData: at > start,
    });
    return Number(text);
  }

  #part({ id, name, bytes }: Transfer, start: number, end: number): string {
    const part = bytes.subarray(start, end);
    const file = [pythonString(id), pythonString(name), bytes.length];
    return this.dispatch.statement(
      'receive',
      ...file,
      start,
      crc32(part),
      `'${part.toString('base64')}'`,
    );
  }
}

function notArriving(name: string): TypesparkError {
  return new TypesparkError(
    'REQUEST_FAILED',
    `The server takes the statements that carry ${name}, but they do not reach the driver whole. ` +
      'Check for a gateway that changes requests.',
  );
}
