import { refusal } from '../../livy/request-error.js';
import type { LivySession } from '../../livy/session.js';
import { abortable } from '../../support/abort.js';
import { Semaphore } from '../../support/semaphore.js';
import type { Transfers } from './transfers.js';

/** Livy's default. A server may hang up on more, without a word. */
const LARGEST_FILE = 100 * 2 ** 20;
const AT_ONCE = 4;

/** Runs work that makes statements, when no call of this program is making any. */
export type InTurn = (work: () => Promise<void>) => Promise<void>;

/**
 * The files that a session has. Each is sent once, however many calls want it at the same time: by
 * `upload-file` where that works, and otherwise in statements.
 */
export class Uploads {
  readonly #session: LivySession;
  readonly #transfers: Transfers;
  readonly #present = new Set<string>();
  readonly #underway = new Map<string, Promise<unknown>>();
  readonly #slots = new Semaphore(AT_ONCE);
  #uploadFile: 'untried' | 'works' | 'fails';

  constructor(session: LivySession, transfers: Transfers) {
    this.#session = session;
    this.#transfers = transfers;
    this.#uploadFile = session.application.client.kind.hasUpload ? 'untried' : 'fails';
  }

  get travelInStatements(): boolean {
    return this.#uploadFile === 'fails';
  }

  /** Notes the files that an earlier program left in the session. */
  found(names: readonly string[]): void {
    for (const name of names) this.#present.add(name);
  }

  async ensure(
    name: string,
    content: () => Uint8Array | Promise<Uint8Array>,
    inTurn: InTurn,
    signal: AbortSignal,
  ): Promise<void> {
    // If the call that is sending it fails or is aborted, the next one takes over.
    while (this.#underway.has(name)) await abortable(this.#underway.get(name), signal);
    if (this.#present.has(name)) return;
    const sending = (async () => {
      await this.send(name, await abortable(content(), signal), inTurn, signal);
      this.#present.add(name);
    })();
    const forget = (): boolean => this.#underway.delete(name);
    this.#underway.set(name, sending.then(forget, forget));
    await sending;
  }

  /** Sends a file without keeping a note of it. */
  async send(
    name: string,
    bytes: Uint8Array,
    inTurn: InTurn,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    const wasTaken = await this.#slots.run(() => this.#upload(name, bytes, signal), signal);
    if (wasTaken && this.#uploadFile === 'works') return;
    await inTurn(async () => {
      if (wasTaken) {
        // A server can take a file, and stage it where the driver never finds it.
        const hasArrived = await this.#transfers.has(name, signal);
        this.#uploadFile = hasArrived ? 'works' : 'fails';
        if (hasArrived) return;
      }
      await this.#transfers.send(name, bytes, signal);
    });
  }

  /** Whether `upload-file` took it. */
  async #upload(
    name: string,
    bytes: Uint8Array,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    if (this.travelInStatements || bytes.length >= LARGEST_FILE) return false;
    try {
      await this.#session.upload(name, bytes, signal);
      return true;
    } catch (error) {
      if (refusal(error, 400, 403, 404, 405, 413, 415, 500, 501) === undefined) throw error;
      this.#uploadFile = 'fails';
      return false;
    }
  }
}
