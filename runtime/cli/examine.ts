import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { submitCalls } from '../connection/batch/submit.js';
import type { ConnectOptions } from '../connection/livy-session/connect-options.js';
import { connect } from '../connection/livy-session/connect.js';
import type { LivyDriver } from '../connection/livy-session/livy-driver.js';
import { Executors } from '../executors/executors.js';
import { LIVY } from '../livy/servers/apache.js';
import { bestEffort } from '../support/best-effort.js';

/** One line of `typespark doctor`. Unless all is well, `detail` ends with the fix. */
export interface Diagnosis {
  readonly verdict: 'ok' | 'warn' | 'fail';
  readonly subject: string;
  readonly detail: string;
}

const JOB_TIMEOUT = 600_000;

/** Tries everything that typespark needs of a cluster, and reports as it goes. */
export async function* examine(
  target: string,
  options: ConnectOptions,
  stagingDirectory: string | undefined,
): AsyncGenerator<Diagnosis, void> {
  let driver: LivyDriver;
  try {
    driver = await connect(target, 'typespark-doctor', { ...options, reuse: false });
  } catch (error) {
    if (error instanceof TypesparkError && error.code === 'INVALID_ARGUMENT') throw error;
    yield failure('Server', error);
    return;
  }
  const checks = {
    Server: server,
    Driver: versions,
    Executors: () => executors(driver, options),
    Staging: () => staging(driver, stagingDirectory),
  };
  try {
    for (const [subject, check] of Object.entries(checks)) {
      yield* await check(driver).catch((error: unknown) => [failure(subject, error)]);
    }
  } finally {
    await driver.close();
  }
}

async function server({ connection }: LivyDriver): Promise<Diagnosis[]> {
  if (connection.builtIn) return [ok('Server', 'the built-in server')];
  const { client } = connection.session.application;
  const version = await bestEffort(signal => client.version(signal));
  // Any server that is not recognised is taken for Apache Livy, but only that one has a version.
  const isGuess = client.kind === LIVY && version === undefined;
  const kind = isGuess ? 'of an unknown kind' : [client.kind.name, version ?? []].flat().join(' ');
  return [ok('Server', `${client.address}, ${kind}`)];
}

async function versions(driver: LivyDriver): Promise<Diagnosis[]> {
  const found = await driver.call({ operation: 'session.versions', args: {} });
  return [
    ok('Spark', found.spark),
    ok('Python', found.python),
    pyarrow('pyarrow (driver)', found.pyarrow),
  ];
}

async function executors(driver: LivyDriver, options: ConnectOptions): Promise<Diagnosis[]> {
  const { node, ...report } = await new Executors(driver, options).probe({});
  const subject = 'Node (executors)';
  const sources = {
    TYPESPARK_NODE: 'named by TYPESPARK_NODE',
    PATH: 'on the PATH',
    shipped: 'sent from this machine when it is first needed',
  };
  return [
    pyarrow('pyarrow (executors)', report.pyarrow),
    node.source === 'none'
      ? { verdict: 'fail', subject, detail: `not found\n${node.fix}` }
      : ok(subject, `${node.version}, ${sources[node.source]}`),
  ];
}

async function staging(driver: LivyDriver, directory: string | undefined): Promise<Diagnosis[]> {
  const signal = AbortSignal.timeout(JOB_TIMEOUT);
  const job = await submitCalls(driver, [], { stagingDirectory: directory, signal });
  try {
    await job.wait({ signal });
  } finally {
    await job.kill();
  }
  const how = driver.uploadsTravelInStatements ? 'sent in statements' : 'uploaded';
  return [ok('Staging', `a file was ${how}, and a staged batch job ran`)];
}

function pyarrow(subject: string, version: string | null): Diagnosis {
  if (version) return ok(subject, version);
  const fix = "Run `pip install pyarrow` for the cluster's Python. Without it, queries are slower.";
  return { verdict: 'warn', subject, detail: `not installed\n${fix}` };
}

function ok(subject: string, detail: string): Diagnosis {
  return { verdict: 'ok', subject, detail };
}

/** Each of our errors already says what to do. */
function failure(subject: string, error: unknown): Diagnosis {
  if (!(error instanceof TypesparkError)) throw error;
  return { verdict: 'fail', subject, detail: error.message };
}
