import { delimiter, join } from 'node:path';
import { setting } from '../../install/setting.js';
import { isLocal, staysOnLoopback } from './master.js';
import type { ServerContext } from './server-settings.js';

/** The environment of a Spark application whose temporary files go in `folder`. */
export function sparkEnvironment(
  { master, toolchain }: ServerContext,
  folder: string,
): NodeJS.ProcessEnv {
  const { env } = process;
  const javaOptions = [
    `-Djava.io.tmpdir=${folder}`,
    `-Dderby.stream.error.file=${join(folder, 'derby.log')}`,
  ];
  return {
    ...env,
    // Either would have PySpark attach to some other Spark.
    SPARK_REMOTE: undefined,
    PYSPARK_GATEWAY_PORT: undefined,
    JAVA_HOME: toolchain.javaHome,
    SPARK_HOME: toolchain.sparkHome,
    SPARK_SUBMIT_OPTS: [...javaOptions.map(quoteOption), env.SPARK_SUBMIT_OPTS ?? ''].join(' '),
    ...(staysOnLoopback(master) && { SPARK_LOCAL_IP: '127.0.0.1' }),
    PYSPARK_DRIVER_PYTHON: toolchain.python,
    // Executors on other machines do not have this machine's cache.
    PYSPARK_PYTHON: isLocal(master)
      ? toolchain.python
      : (setting(env, 'PYSPARK_PYTHON') ?? 'python3'),
    PYTHONPATH: [...toolchain.pythonPath, env.PYTHONPATH].filter(Boolean).join(delimiter),
    PYTHONDONTWRITEBYTECODE: '1',
    TMPDIR: folder,
  };
}

/** Quotes one word for Spark's launcher and for Python's `shlex`, which agree on this form. */
export function quoteOption(word: string): string {
  return `"${word.replace(/["\\]/g, '\\$&')}"`;
}
