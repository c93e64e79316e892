import { existsSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { setting } from '../../install/setting.js';
import { checkReadable } from './check-readable.js';
import { rejected } from './livy-error.js';
import { isLocal, localCores, staysOnLoopback } from './master.js';
import type { AppRequest } from './requests.js';
import type { ServerContext } from './server-settings.js';

type Properties = Readonly<Record<string, string | number | boolean | undefined>>;

const MEBIBYTE = 1024 * 1024;
const FILE_LISTS = [
  ['jars', 'spark.jars'],
  ['files', 'spark.files'],
  ['archives', 'spark.archives'],
  ['pyFiles', 'spark.submit.pyFiles'],
] as const;

/**
 * The text of an application's properties file, in which later lines win. It is a file because
 * settings can hold secrets, and any user of the machine can read a command line.
 */
export function sparkProperties({ master, toolchain }: ServerContext, request: AppRequest): string {
  const confFolder = setting(process.env, 'SPARK_CONF_DIR') ?? join(toolchain.sparkHome, 'conf');
  const siteDefaults = join(confFolder, 'spark-defaults.conf');
  return [
    format(defaultsFor(master)),
    existsSync(siteDefaults) ? readFileSync(siteDefaults, 'utf8') : '',
    format(request.conf ?? {}),
    format(requestedBy(request)),
    format({ 'spark.master': master, 'spark.submit.deployMode': 'client' }),
  ].join('\n\n');
}

function defaultsFor(master: string): Properties {
  return {
    'spark.ui.showConsoleProgress': false,
    ...(staysOnLoopback(master) && {
      'spark.driver.host': '127.0.0.1',
      'spark.driver.bindAddress': '127.0.0.1',
      'spark.ui.enabled': false,
    }),
    ...(isLocal(master) && {
      'spark.driver.memory': `${localHeapMebibytes()}m`,
      // Spark recurses over an expression, and a deep one can overflow the usual 1 MiB of stack.
      // In smaller regions each 8 MiB buffer of Parquet's is outsize, and sets off a collection.
      'spark.driver.defaultJavaOptions': '-Xss16m -XX:G1HeapRegionSize=32m',
      // Spark's 200 suit a cluster; here each would be a task with almost nothing to do.
      'spark.sql.shuffle.partitions': 2 * localCores(master),
    }),
  };
}

/** In local mode the driver's heap is the executors' too, and Spark's 1 GiB is soon full. */
function localHeapMebibytes(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(Math.max(Math.floor(memory / 4 / MEBIBYTE), 1024), 16_384);
}

function requestedBy(request: AppRequest): Properties {
  if (request.conf?.['spark.submit.deployMode'] !== undefined) {
    throw rejected('Blacklisted configuration values in session config: spark.submit.deployMode');
  }
  const lists = FILE_LISTS.map(([field, key]): [string, string | undefined] => {
    const uris = request[field] ?? [];
    uris.forEach(checkReadable);
    const all = [...uris, request.conf?.[key]].filter(Boolean);
    return [key, uris.length > 0 ? all.join(',') : undefined];
  });
  return {
    ...Object.fromEntries(lists),
    'spark.app.name': request.name,
    'spark.driver.memory': request.driverMemory,
    'spark.driver.cores': request.driverCores,
    'spark.executor.memory': request.executorMemory,
    'spark.executor.cores': request.executorCores,
    'spark.executor.instances': request.numExecutors,
    'spark.yarn.queue': request.queue,
  };
}

function format(properties: Properties): string {
  return Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${escape(key)}=${escape(String(value))}`)
    .join('\n');
}

function escape(text: string): string {
  return text.replace(/[^\w.]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
