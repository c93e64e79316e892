import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { DriverCall } from '../../../codegen/queries/job/job.js';
import { CATALOG, SPARK_DEFAULTS } from '../session-settings.js';
import type { ActionOptions } from '../../session/driver.js';
import type { LivyDriver } from '../livy-driver.js';
import { interruptible } from '../process-end.js';
import { uniqueName } from '../../livy/application-name.js';
import { createApplication } from '../../livy/create-application.js';
import { sessionFields, type ClusterOptions } from '../../livy/session-fields.js';
import { DeferredWrite } from '../../api/write/deferred-write.js';
import { BatchJob } from './batch-job.js';
import { stageJob } from './stage-job.js';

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
const INHERITED_SETTINGS = [CATALOG, 'spark.sql.session.timeZone', 'spark.sql.warehouse.dir'];

/** By default YARN starts a failed application again, which would repeat its finished writes. */
const BATCH_DEFAULTS = { ...SPARK_DEFAULTS, 'spark.yarn.maxAppAttempts': '1' };

/** Starts one batch job that makes these writes in order. `close` waits until it is submitted. */
export async function submit(
  driver: LivyDriver,
  writes: readonly DeferredWrite[],
  options: SubmitOptions = {},
): Promise<BatchJob> {
  const submitted = prepare(writes, options).then(calls => submitCalls(driver, calls, options));
  // A server that ends with the connection would take the job with it.
  driver.track(driver.connection.builtIn ? submitted.then(job => job.wait()) : submitted);
  return submitted;
}

/** Starts one batch job that makes these calls in order. */
export async function submitCalls(
  driver: LivyDriver,
  calls: readonly DriverCall[],
  options: SubmitOptions,
): Promise<BatchJob> {
  const { session, appName, fields } = driver.connection;
  const { name = appName, stagingDirectory, config = {}, signal } = options;
  const inherit = INHERITED_SETTINGS.filter(key => !(key in config));
  const staged = await stageJob(driver, calls, { directory: stagingDirectory, inherit, signal });

  const creation = {
    collection: 'batches',
    request: { file: staged.script, name: uniqueName(name), ...sessionFields(options, fields) },
    defaults: { fields: {}, conf: BATCH_DEFAULTS },
    shared: false,
  } as const;
  try {
    const application = await interruptible([signal], either =>
      createApplication(session.application.client, creation, either),
    );
    return new BatchJob(application, staged.unstage);
  } catch (error) {
    staged.unstage();
    throw error;
  }
}

async function prepare(
  writes: readonly DeferredWrite[],
  { signal }: ActionOptions,
): Promise<DriverCall[]> {
  checkWrites(writes);
  const calls: DriverCall[] = [];
  for (const write of writes) calls.push(await write.prepare({ signal }));
  return calls;
}

function checkWrites(writes: unknown): void {
  const valid = Array.isArray(writes) && writes.every(write => write instanceof DeferredWrite);
  if (valid && writes.length > 0) return;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    'submit takes an array of one or more deferred writes, such as ' +
      '[query.writeParquet(path).defer()]. A write without .defer() starts at once, in the session.',
  );
}
