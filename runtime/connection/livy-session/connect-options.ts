import type { Naming } from '../../../codegen/types/naming.js';
import type { DistributionOptions } from '../../executors/bundle/distribution-options.js';
import type { AccessOptions } from '../../livy/access-options.js';
import type { ClusterOptions } from '../../livy/session-fields.js';
import type { ActionOptions } from '../../session/driver.js';
import type { ProgressOptions } from '../../session/progress/create-listener.js';

/**
 * How to reach Spark, and what to ask of it. `signal` covers connecting, not later calls.
 *
 * @example
 * await Spark.connect('https://livy.example.com', 'Nightly', {
 *   auth: { token },
 *   config: { 'spark.sql.shuffle.partitions': 64 },
 * });
 */
export interface ConnectOptions
  extends AccessOptions, ClusterOptions, DistributionOptions, ProgressOptions, ActionOptions {
  /** Whether tables are in the Hive metastore. A Livy server may overrule it, with a warning. */
  readonly hive?: boolean | undefined;
  /**
   * Sets Delta Lake up. With a master, it fetches Delta's jars. Through a URL the cluster must have
   * them, and connecting fails with what is lacking.
   */
  readonly delta?: boolean | undefined;
  /** How properties are named after columns, and back. The default is `'snake_case'`. */
  readonly naming?: 'snake_case' | 'preserve' | Naming | undefined;
  /**
   * Attaches to the session that has the application's name, if there is one, and leaves the
   * session running on `close`. It needs a Livy URL: with a master, the session ends with the program.
   */
  readonly reuse?: boolean | undefined;
  /** The milliseconds that a session may take to start. The default is ten minutes. */
  readonly startTimeout?: number | undefined;
  /**
   * How long after this program falls silent Livy ends the session, or 0 for never.
   * The default is 300, or never with `reuse`.
   */
  readonly heartbeatTimeoutInSecond?: number | undefined;
  /** How long the session may go without a statement, such as `'30m'`. */
  readonly idleTimeout?: string | undefined;
  /** How long the session may last in all, such as `'8h'`. This program then ends it. */
  readonly ttl?: string | undefined;
}
