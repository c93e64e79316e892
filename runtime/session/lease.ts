import type { Call } from './calls.js';
import type { Driver } from './driver.js';

const abandoned = new FinalizationRegistry<() => void>(release => release());

/** Something that the driver keeps for us, until it is released or its holder is collected. */
export class Lease {
  readonly #driver: Driver;
  /** Each call, and how to keep `close` from making it too. */
  readonly #calls = new Map<Call, () => void>();

  constructor(driver: Driver, holder: object) {
    this.#driver = driver;
    abandoned.register(holder, () => driver.releaseLater(this.#end()), this);
  }

  /** Adds a call to those that free it. It must not refer to the holder. */
  add(call: Call): void {
    this.#calls.set(call, this.#driver.releaseAtClose(call));
  }

  release(): void {
    this.#driver.release(this.#end());
  }

  /** For when the driver has let go by itself. */
  cancel(): void {
    this.#end();
  }

  /** Gives the calls that are still to be made. */
  #end(): Call[] {
    const calls = [...this.#calls.keys()];
    for (const cancel of this.#calls.values()) cancel();
    this.#calls.clear();
    abandoned.unregister(this);
    return calls;
  }
}
