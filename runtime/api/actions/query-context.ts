import type { Executors } from '../../executors/executors.js';
import type { Driver } from '../../session/driver.js';

/** What every query of one connection shares. */
export interface QueryContext {
  readonly driver: Driver;
  readonly executors: Executors;
  /** Hears of each write, with a promise that is fulfilled when that write is over. */
  readonly onWrite?: (over: Promise<void>) => void;
}
