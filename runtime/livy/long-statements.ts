import { refusal, RequestError } from './request-error.js';
import { submit } from './run-statement.js';
import type { LivySession } from './session.js';
import { sleep } from '../support/abort.js';

/** Eight retained statements of this length come to less than half of Livy's RPC limit. */
const LONGEST = 2_800_000;
/** Any server takes a statement of this length, so its failure has some other cause. */
const SHORTEST = 4000;
/** A gateway may cut off a request that is too large, which looks like a fault that will pass. */
const MOST_FAILURES = 3;
const FAILURE_PAUSE = 300;

/**
 * Sends statements that carry data, and learns how long the server lets them be. Every poll of a
 * statement brings its code back, so these are never polled: a short one after them checks on them.
 */
export class LongStatements {
  readonly #session: LivySession;
  #longest = LONGEST;
  /** What `longest` may grow back to, which only an outright refusal lowers. */
  #ceiling = LONGEST;
  #failures = 0;
  #successes = 0;
  /** Doubles whenever growing turns out to be a mistake. */
  #successesToGrow = 2;
  #hasGrown = false;

  constructor(session: LivySession) {
    this.#session = session;
  }

  /** The most characters of data to put in one statement. */
  get longest(): number {
    return this.#longest;
  }

  /** Submits code that is safe to repeat. If this gives false, `longest` may have fallen. */
  async offer(code: string, signal: AbortSignal | undefined): Promise<boolean> {
    const isShort = code.length <= SHORTEST;
    const mayRetry = (error: unknown): boolean => isShort || hasOtherCause(error);
    try {
      await submit(this.#session, code, signal, { mayRetry });
      this.#failures = 0;
      if (code.length >= this.#longest && ++this.#successes >= this.#successesToGrow) this.#grow();
      return true;
    } catch (error) {
      if (!(error instanceof RequestError) || mayRetry(error)) throw error;
      // This waits out a server that is away, which says nothing about lengths.
      await this.#session.check(signal);
      if (error.fault.retry === 'never') this.shortenBelow(code.length, error);
      else if (++this.#failures >= MOST_FAILURES) this.#halve(code.length, error);
      else await sleep(this.#failures * FAILURE_PAUSE, signal);
      return false;
    }
  }

  /** Halves the length for good after one of this length was refused, or throws if that cannot help. */
  shortenBelow(length: number, failure: unknown): void {
    this.#halve(length, failure);
    this.#ceiling = this.#longest;
  }

  #halve(length: number, failure: unknown): void {
    const failed = Math.min(length, this.#longest);
    if (failed <= SHORTEST) throw failure;
    if (this.#hasGrown) this.#successesToGrow *= 2;
    this.#longest = Math.floor(failed / 2);
    this.#failures = this.#successes = 0;
    this.#hasGrown = false;
  }

  #grow(): void {
    this.#longest = Math.min(2 * this.#longest, this.#ceiling);
    this.#successes = 0;
    this.#hasGrown = true;
  }
}

function hasOtherCause(error: unknown): boolean {
  return refusal(error, 401, 404, 407, 429, 503) !== undefined;
}
