/** All that the API knows of how Spark is reached. Another transport would be chosen here. */
import type { Call } from '../session/calls.js';
import type { Driver } from '../session/driver.js';
import type { BatchJob } from './batch/batch-job.js';
import { submitCalls, type SubmitOptions } from './batch/submit.js';
import type { ConnectOptions } from './livy-session/connect-options.js';
import { connect } from './livy-session/connect.js';

export { findJob, type FindJobOptions } from './batch/find-job.js';
export type { BatchJob, ConnectOptions, SubmitOptions };

export interface Connection {
  readonly driver: Driver;
  /** Starts one batch job that makes these calls in order. `close` waits until it is submitted. */
  submit(calls: Promise<readonly Call[]>, options: SubmitOptions): Promise<BatchJob>;
}

/** `target` is a Livy URL or a Spark master. */
export async function openConnection(
  target: string,
  appName: string,
  options: ConnectOptions,
): Promise<Connection> {
  const driver = await connect(target, appName, options);
  return {
    driver,
    submit(calls, submitOptions) {
      const submitted = calls.then(ready => submitCalls(driver, ready, submitOptions));
      // A server that ends with the connection would take the job with it.
      driver.track(driver.connection.builtIn ? submitted.then(job => job.wait()) : submitted);
      return submitted;
    },
  };
}
