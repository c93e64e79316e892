import type { ServerKind } from './server-kind.js';

type Polling = Pick<ServerKind, 'paces' | 'heartbeat' | 'inquiry' | 'isThrottled'>;

/** For a server of one's own, where a request costs next to nothing. */
export const BRISK: Polling = {
  paces: {
    statement: { fastest: 4, slowest: 1000, share: 1 / 12 },
    start: { fastest: 100, slowest: 250, share: 1 / 12 },
    job: { fastest: 100, slowest: 2000, share: 1 / 12 },
    log: { fastest: 500, slowest: 500, share: 0 },
  },
  // Short, because it is also how a wait learns of a dead session when its own request hangs.
  heartbeat: 5000,
  inquiry: 500,
  isThrottled: false,
};

/** For a hosted service, which counts requests. */
export const SPARING: Polling = {
  paces: {
    statement: { fastest: 300, slowest: 4000, share: 1 / 2 },
    start: { fastest: 1000, slowest: 5000, share: 1 / 8 },
    job: { fastest: 1000, slowest: 10_000, share: 1 / 8 },
    log: { fastest: 2000, slowest: 10_000, share: 1 / 8 },
  },
  heartbeat: 30_000,
  inquiry: 5000,
  isThrottled: true,
};
