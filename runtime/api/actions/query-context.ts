import type { Executors } from '../../executors/executors.js';
import type { Driver } from '../../session/driver.js';

/** What every query of one connection shares. */
export interface QueryContext {
  readonly driver: Driver;
  readonly executors: Executors;
  /** What the session's temporary views read. The driver lets go of rows that nothing here refers to. */
  readonly viewInputs: Map<unknown, unknown>;
  /** Hears of each write, with a promise that is fulfilled when that write is over. */
  readonly onWrite?: (over: Promise<void>) => void;
}
