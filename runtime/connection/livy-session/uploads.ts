import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { refusal } from '../../livy/request-error.js';
import type { LivySession } from '../../livy/session.js';
import { abortable, throwIfAborted } from '../../support/abort.js';
import { Semaphore } from '../../support/semaphore.js';

const MEBIBYTE = 2 ** 20;
/** Livy's default, which a server may have raised. */
const USUAL_LIMIT = 100 * MEBIBYTE;
const AT_ONCE = 4;

/** The files that a session has. Each is sent once, however many calls want it at the same time. */
export class Uploads {
  readonly #session: LivySession;
  readonly #present = new Set<string>();
  readonly #underway = new Map<string, Promise<unknown>>();
  readonly #slots = new Semaphore(AT_ONCE);

  constructor(session: LivySession) {
    this.#session = session;
  }

  /** Notes the files that an earlier program left in the session. */
  found(names: readonly string[]): void {
    for (const name of names) this.#present.add(name);
  }

  async ensure(
    name: string,
    content: () => Uint8Array | Promise<Uint8Array>,
    signal: AbortSignal,
  ): Promise<void> {
    // If the call that is sending it fails or is aborted, the next one takes over.
    while (this.#underway.has(name)) await abortable(this.#underway.get(name), signal);
    if (this.#present.has(name)) return;
    const sending = (async () => {
      await this.send(name, await abortable(content(), signal), signal);
      this.#present.add(name);
    })();
    const forget = (): boolean => this.#underway.delete(name);
    this.#underway.set(name, sending.then(forget, forget));
    await sending;
  }

  /** Sends a file without keeping a note of it. */
  async send(name: string, bytes: Uint8Array, signal: AbortSignal | undefined): Promise<void> {
    try {
      await this.#slots.run(() => this.#session.upload(name, bytes, signal), signal);
    } catch (error) {
      throwIfAborted(signal);
      if (refusal(error, 404, 405, 501) !== undefined) {
        throw new TypesparkError(
          'REQUEST_FAILED',
          "This needs Livy's upload-file request, which the server or its gateway does not offer. " +
            'Queries over tables and files whose lambdas all become SQL work without it.',
          { cause: error },
        );
      }
      if (bytes.length < USUAL_LIMIT || this.#session.lost.aborted) throw error;
      throw new TypesparkError(
        'REQUEST_FAILED',
        `The server did not take an upload of ${Math.ceil(bytes.length / MEBIBYTE)} MiB. Livy's ` +
          'limit is 100 MiB unless livy.file.upload.max.size raises it. Put data of this size in ' +
          'a file that the cluster can read.',
        { cause: error },
      );
    }
  }
}
