import type { AccessOptions } from '../../livy/access-options.js';
import { findApplication } from '../../livy/find-application.js';
import { LivyClient } from '../../livy/livy-client.js';
import type { ActionOptions } from '../../session/driver.js';
import { BatchJob } from './batch-job.js';

/**
 * What `Spark.job` takes.
 *
 * @example
 * await Spark.job(url, 'nightly', { auth: { token } });
 */
export interface FindJobOptions extends AccessOptions, ActionOptions {}

/** The job with this reference or id, or the newest with this name. It needs no session. */
export async function findJob(
  url: string,
  idOrName: number | string,
  options: FindJobOptions = {},
): Promise<BatchJob> {
  const client = new LivyClient(url, options);
  return new BatchJob(await findApplication(client, 'batches', idOrName, options.signal));
}
