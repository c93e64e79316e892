import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { cacheFolder } from './cache-folder.js';
import { findJavaHome } from './find-java.js';
import { findPython } from './find-python.js';
import { environmentStamp, pythonEnvironment } from './python-environment.js';
import { setting } from './setting.js';
import { SPARK_3, SPARK_4 } from './spark-release.js';

const REQUIREMENTS = fileURLToPath(new URL('requirements.txt', import.meta.url));

/** What it takes to run PySpark on this machine. */
export interface Toolchain {
  readonly sparkHome: string;
  readonly javaHome: string | undefined;
  readonly python: string;
  /** What `python` needs on its path to import PySpark. */
  readonly pythonPath: readonly string[];
}

/** The Spark in `SPARK_HOME`, or else the pinned PySpark, which the first call installs. */
export function prepareToolchain(env: NodeJS.ProcessEnv, signal?: AbortSignal): Promise<Toolchain> {
  const sparkHome = setting(env, 'SPARK_HOME');
  return sparkHome === undefined ? pinnedSpark(env, signal) : usersSpark(resolve(sparkHome), env);
}

async function pinnedSpark(env: NodeJS.ProcessEnv, signal?: AbortSignal): Promise<Toolchain> {
  // Java first: nobody should sit through a download and then learn that it cannot run.
  const javaHome = await findJavaHome(SPARK_3, env);
  const base = await findPython(SPARK_3, env);
  const { python, sitePackages } = await pythonEnvironment({
    what: 'PySpark 3.5 and pyarrow',
    folder: join(cacheFolder(env), `pyspark-${environmentStamp(base, REQUIREMENTS)}`),
    requirements: REQUIREMENTS,
    base,
    env,
    signal,
  });
  return { sparkHome: join(sitePackages, 'pyspark'), javaHome, python, pythonPath: [] };
}

async function usersSpark(sparkHome: string, env: NodeJS.ProcessEnv): Promise<Toolchain> {
  const jars = await filesIn(join(sparkHome, 'jars'));
  const major = /spark-core_[\d.]+-(\d+)\.[^/]*$/m.exec(jars.join('\n'))?.[1];
  const libraries = await filesIn(join(sparkHome, 'python', 'lib'));
  const pythonPath = libraries.filter(file => file.endsWith('.zip'));
  if (!major || pythonPath.length === 0 || !existsSync(join(sparkHome, 'bin', 'spark-submit'))) {
    throw new TypesparkError(
      'SERVER_START_FAILED',
      `SPARK_HOME (${sparkHome}) is not a Spark install with bin/spark-submit, jars/ and ` +
        'python/lib/. Correct it, or unset it and typespark installs PySpark itself.',
    );
  }

  const release = Number(major) >= 4 ? SPARK_4 : SPARK_3;
  const javaHome = await findJavaHome(release, env);
  const { executable } = await findPython(release, env);
  return { sparkHome, javaHome, python: executable, pythonPath };
}

async function filesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).map(name => join(folder, name));
}
