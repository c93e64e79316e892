import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Toolchain } from '../../runtime/local/install/toolchain.js';
import { startServer } from '../../runtime/local/server/start-server.js';
import { Daemons } from './cluster/daemons.js';
import { mavenJars } from './cluster/maven-jars.js';
import { pinnedToolchain } from './python-tools.js';
import { QUICK_JVM } from './quick-jvm.js';
import { scratchFolder } from './scratch.js';

const LOOPBACK = '127.0.0.1';

const SPARK_DEFAULTS = `
spark.executor.cores 1
spark.executor.memory 768m
spark.scheduler.minRegisteredResourcesRatio 1
spark.sql.shuffle.partitions 4
spark.driver.defaultJavaOptions ${QUICK_JVM.join(' ')}
spark.executor.defaultJavaOptions ${QUICK_JVM.join(' ')}
`;

/** Each application gets two executors of one core, and waits for both before its first job. */
const MANAGERS = {
  standalone: { start: startStandalone, settings: () => 'spark.cores.max 2' },
  yarn: {
    start: startYarn,
    settings: ({ sparkHome }: Toolchain) => `
spark.executor.instances 2
spark.yarn.jars local:${join(sparkHome, 'jars', '*')}
spark.yarn.am.defaultJavaOptions ${QUICK_JVM.join(' ')}
spark.driver.host ${LOOPBACK}
spark.ui.enabled false`,
  },
};

export interface Cluster {
  /** A built-in server that submits to the cluster and stages uploads on its HDFS. */
  readonly url: string;
  /** `spark://127.0.0.1:PORT`, or `yarn`. */
  readonly master: string;
  /** `hdfs://127.0.0.1:PORT`, the default file system: a local path needs `file:` before it. */
  readonly hdfs: string;
  /** The variables with which Spark finds the cluster. */
  readonly env: NodeJS.ProcessEnv;
  close(): Promise<void>;
}

/**
 * Starts a cluster and an HDFS on loopback, with room for two applications.
 * `executorEnv` changes the environment that executors inherit, for instance their `PATH`.
 */
export async function startCluster({
  manager = 'standalone',
  executorEnv = {},
}: { manager?: keyof typeof MANAGERS; executorEnv?: NodeJS.ProcessEnv } = {}): Promise<Cluster> {
  const { start, settings } = MANAGERS[manager];
  const toolchain = await pinnedToolchain();
  const folder = scratchFolder();
  const daemons = new Daemons(toolchain.python, folder);
  const env = {
    ...process.env,
    NODE_OPTIONS: undefined,
    JAVA_HOME: toolchain.javaHome,
    SPARK_HOME: toolchain.sparkHome,
    SPARK_LOCAL_IP: LOOPBACK,
    SPARK_LOCAL_DIRS: scratchFolder(),
    SPARK_DAEMON_JAVA_OPTS: QUICK_JVM.join(' '),
    SPARK_CONF_DIR: folder,
    HADOOP_CONF_DIR: folder,
    PYSPARK_PYTHON: toolchain.python,
  };

  try {
    const [hdfs, master] = await Promise.all([
      startHdfs(daemons, toolchain, env),
      start(daemons, toolchain, { ...env, ...executorEnv }),
    ]);
    writeFileSync(join(folder, 'spark-defaults.conf'), SPARK_DEFAULTS + settings(toolchain));
    writeFileSync(join(folder, 'core-site.xml'), coreSite(hdfs));

    const server = await startServer({ master, env, cwd: scratchFolder() });
    const close = async () => {
      await server.close();
      await daemons.stop();
    };
    return { url: server.url, master, hdfs, env, close };
  } catch (error) {
    await daemons.stop();
    throw error;
  }
}

/** The start of a command that runs a class of Hadoop's. */
async function hadoopJava({ javaHome, sparkHome }: Toolchain, ...jars: ('hdfs' | 'yarn')[]) {
  const folders = [...(await Promise.all(jars.map(mavenJars))), join(sparkHome, 'jars')];
  const classPath = folders.map(folder => join(folder, '*')).join(delimiter);
  return [
    javaHome ? join(javaHome, 'bin', 'java') : 'java',
    ...[...QUICK_JVM, '-Xmx512m', `-Djava.io.tmpdir=${scratchFolder()}`, '-cp', classPath],
    '-Dlog4j2.level=INFO',
  ];
}

async function startYarn(daemons: Daemons, toolchain: Toolchain, env: NodeJS.ProcessEnv) {
  const command = [
    ...(await hadoopJava(toolchain, 'hdfs', 'yarn')),
    // YARN's web pages, which cannot be turned off, generate classes.
    '--add-opens=java.base/java.lang=ALL-UNNAMED',
    fileURLToPath(new URL('cluster/MiniYarn.java', import.meta.url)),
    join(env.HADOOP_CONF_DIR!, 'yarn-site.xml'),
  ];
  await daemons.start(command, env, /YARN is ready/);
  return 'yarn';
}

async function startHdfs(daemons: Daemons, toolchain: Toolchain, env: NodeJS.ProcessEnv) {
  const command = [
    ...(await hadoopJava(toolchain, 'hdfs')),
    ...['org.apache.hadoop.test.MiniDFSClusterManager', '-format'],
    ...['-D', `hdfs.minidfs.basedir=${scratchFolder()}`],
  ];
  return `hdfs://${LOOPBACK}:${await daemons.start(command, env, /namenode on port (\d+)/)}`;
}

async function startStandalone(daemons: Daemons, toolchain: Toolchain, env: NodeJS.ProcessEnv) {
  const daemon = (name: string) => [
    join(toolchain.sparkHome, 'bin', 'spark-class'),
    `org.apache.spark.deploy.${name}`,
    ...['--host', LOOPBACK, '--port', '0', '--webui-port', '0'],
  ];
  const master = await daemons.start(daemon('master.Master'), env, /master at (spark:\S+)/);
  const resources = ['--cores', '4', '--memory', '4g', '--work-dir', scratchFolder()];
  await daemons.start([...daemon('worker.Worker'), ...resources, master], env, /registered with/);
  return master;
}

function coreSite(hdfs: string): string {
  const property = (name: string, value: string) =>
    `<property><name>${name}</name><value>${value}</value></property>`;
  return `<configuration>${property('fs.defaultFS', hdfs)}${property('dfs.replication', '1')}</configuration>`;
}
