import { uniqueName } from '../../livy/application-name.js';
import { checkRequest } from '../../livy/check-request.js';
import { createApplication } from '../../livy/create-application.js';
import { sessionFields, type ClusterOptions } from '../../livy/session-fields.js';
import type { Call } from '../../session/calls.js';
import type { ActionOptions } from '../../session/driver.js';
import type { LivyDriver } from '../livy-session/livy-driver.js';
import { interruptible } from '../livy-session/process-end.js';
import { CATALOG, SPARK_DEFAULTS, WAREHOUSE } from '../livy-session/session-settings.js';
import { BatchJob } from './batch-job.js';
import { stageJob } from './stage-job.js';
import { bestEffort } from '../../support/best-effort.js';

/**
 * What `submit` takes. A job asks the cluster for what its session did, unless this says otherwise.
 *
 * @example
 * await spark.submit([orders.writeParquet(path).defer()], { name: 'nightly', numExecutors: 50 });
 */
export interface SubmitOptions extends ClusterOptions, ActionOptions {
  /** For `Spark.job` to find it by. The default is the application's name. */
  readonly name?: string | undefined;
  /** Where its script and data wait for it: a path or URI that the session and Livy can reach. */
  readonly stagingDirectory?: string | undefined;
}

/** They decide what the job's queries mean, and Livy does not give a job a session's values. */
const INHERITED_SETTINGS = [CATALOG, 'spark.sql.session.timeZone', WAREHOUSE];

/** By default YARN starts a failed application again, which would repeat its finished writes. */
const BATCH_DEFAULTS = { ...SPARK_DEFAULTS, 'spark.yarn.maxAppAttempts': '1' };

/** Starts one batch job that makes these calls in order. */
export async function submitCalls(
  driver: LivyDriver,
  calls: readonly Call[],
  options: SubmitOptions,
): Promise<BatchJob> {
  const { session, appName, fields } = driver.connection;
  const { client } = session.application;
  const { name = appName, config = {}, signal } = options;
  const directory = options.stagingDirectory ?? client.kind.stagingDirectory;
  const request = { name: uniqueName(name), ...sessionFields(options, fields) };
  checkRequest(client.kind, request);
  const inherit = INHERITED_SETTINGS.filter(key => !(key in config));
  const staged = await stageJob(driver, calls, { directory, inherit, signal });

  const creation = {
    collection: 'batches',
    request: { file: staged.script, ...request },
    defaults: { fields: {}, conf: BATCH_DEFAULTS },
    shared: false,
  } as const;
  try {
    const application = await interruptible([signal], either =>
      createApplication(client, creation, either),
    );
    return new BatchJob(application, () => driver.release([staged.unstage]));
  } catch (error) {
    // It is waited for, since a program may well close its session next.
    await bestEffort(() => driver.call(staged.unstage));
    throw error;
  }
}
