import { invalidArgument } from '../../support/arguments.js';

/**
 * How the code of your functions reaches the executors.
 *
 * @example
 * await Spark.connect(url, 'Orders', { autoDistribute: false, bundlePath: 'hdfs:///apps/orders' });
 */
export interface DistributionOptions {
  /** Whether to upload your code, and Node itself if the executors lack it. The default is true. */
  readonly autoDistribute?: boolean | undefined;
  /** With `autoDistribute: false`, the HDFS or file path of the folder that holds the bundles. */
  readonly bundlePath?: string | undefined;
  /** A folder on this machine in which to save each bundle that a query needs. */
  readonly saveBundlesTo?: string | undefined;
}

const TYPES = { autoDistribute: 'boolean', bundlePath: 'string', saveBundlesTo: 'string' } as const;

/**
 * Just these options, checked, since a `'false'` read from the environment would upload code.
 *
 * @internal
 */
export function checkDistribution(options: DistributionOptions): DistributionOptions {
  const { autoDistribute, bundlePath, saveBundlesTo } = options;
  const own = { autoDistribute, bundlePath, saveBundlesTo };
  for (const [name, type] of Object.entries(TYPES)) {
    const given: unknown = own[name as keyof typeof TYPES];
    if (given !== undefined && typeof given !== type)
      throw invalidArgument(name, `a ${type}`, given);
  }
  return own;
}
