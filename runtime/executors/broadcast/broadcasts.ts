import { randomUUID } from 'node:crypto';
import { TypesparkError, type ErrorSite } from '../../../codegen/errors/typespark-error.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import type { StagedBroadcast } from '../../session/payloads.js';
import { uploadInParts } from '../../session/upload-in-parts.js';
import { markBroadcast } from '../../snapshot/values/marks.js';
import { broadcastBytes, lazyValue } from '../worker/broadcast-bytes.js';
import type { Broadcast } from './broadcast.js';

/** The broadcasts of one session. */
export class Broadcasts {
  readonly #driver: Driver;
  /** A destroyed one keeps its key, so that it can be told from one of another session. */
  readonly #staged = new Map<string, StagedBroadcast | undefined>();

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  async create<T>(value: T, options: ActionOptions): Promise<Broadcast<T>> {
    const id = randomUUID();
    const bytes = broadcastBytes(value);
    const parts = await uploadInParts(
      this.#driver,
      {
        name: `typespark-broadcast-${id}`,
        size: bytes.length,
        read: (start, end) => bytes.subarray(start, end),
      },
      options,
    );
    this.#staged.set(id, { id, parts });
    const broadcast = this.#handle<T>({ id, parts }, lazyValue(bytes));
    markBroadcast(broadcast, id);
    return broadcast;
  }

  /** A broadcast that a lambda uses, which must be alive and belong to this session. */
  require(id: string, site?: ErrorSite): StagedBroadcast {
    const staged = this.#staged.get(id);
    if (staged) return staged;
    throw this.#staged.has(id)
      ? new TypesparkError(
          'BROADCAST_DESTROYED',
          'This broadcast has been destroyed. Call `destroy` only after the last use of it, or ' +
            'broadcast the value again and make a new query.',
          { site },
        )
      : new TypesparkError(
          'NOT_SHIPPABLE',
          'This query uses a broadcast of another Spark session. Broadcast the value in this one.',
          { site },
        );
  }

  #handle<T>(staged: StagedBroadcast, decode: () => unknown): Broadcast<T> {
    const read = (): T => {
      this.require(staged.id);
      return decode() as T;
    };
    const destroy = async (options: ActionOptions = {}): Promise<void> => {
      this.#staged.set(staged.id, undefined);
      await this.#driver
        .call({ operation: 'broadcasts.destroy', args: staged }, options)
        .catch(unlessSessionEnded);
    };
    return Object.freeze({
      get value() {
        return read();
      },
      destroy,
      [Symbol.asyncDispose]: () => destroy(),
    });
  }
}

/** A session that has ended has no broadcasts left to destroy. */
function unlessSessionEnded(error: unknown): void {
  const ended = ['SESSION_CLOSED', 'SESSION_DEAD', 'SESSION_EXPIRED'];
  if (!(error instanceof TypesparkError && ended.includes(error.code))) throw error;
}
