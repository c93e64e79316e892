import { abortable } from './abort.js';

/** Lets a few pieces of work run at a time, first come, first served. */
export class Semaphore {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(atOnce: number) {
    this.#free = atOnce;
  }

  /** Aborting gives up a place in the queue. Work that has started keeps its turn until it ends. */
  async run<T>(work: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    let admit = (): void => undefined;
    const admitted = new Promise<void>(resolve => (admit = resolve));
    this.#waiting.add(admit);
    this.#admitNext();
    try {
      await abortable(admitted, signal);
      return await work();
    } finally {
      if (!this.#waiting.delete(admit)) this.#free++;
      this.#admitNext();
    }
  }

  #admitNext(): void {
    const [next] = this.#waiting;
    if (!next || this.#free === 0) return;
    this.#waiting.delete(next);
    this.#free--;
    next();
  }
}
