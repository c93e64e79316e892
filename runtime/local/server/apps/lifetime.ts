import { parseDuration } from './duration.js';
import { limits } from './limits.js';
import type { SessionRequest } from './requests.js';

/** The three timeouts that can end a session: heartbeat, idleness and age. */
export class Lifetime {
  readonly #heartbeatMs: number;
  readonly #idleMs: number;
  readonly #endsAt: number;
  #lastHeartbeat: number;
  #lastActivity: number;

  constructor(
    { heartbeatTimeoutInSecond = 0, idleTimeout, ttl }: SessionRequest,
    private readonly clock = () => performance.now(),
  ) {
    this.#lastHeartbeat = this.#lastActivity = this.clock();
    this.#heartbeatMs = heartbeatTimeoutInSecond > 0 ? heartbeatTimeoutInSecond * 1000 : Infinity;
    this.#idleMs = idleTimeout === undefined ? limits.idleMs : parseDuration(idleTimeout);
    this.#endsAt = ttl === undefined ? Infinity : this.clock() + parseDuration(ttl);
  }

  heartbeat(): void {
    this.#lastHeartbeat = this.clock();
  }

  recordActivity(): void {
    this.#lastActivity = this.clock();
  }

  isOver({ idle }: { idle: boolean }): boolean {
    const now = this.clock();
    return (
      now > this.#endsAt ||
      now - this.#lastHeartbeat > this.#heartbeatMs ||
      (idle && now - this.#lastActivity > this.#idleMs)
    );
  }
}
