import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { commandOutput } from './command-output.js';
import { setting } from './setting.js';
import { describeRange, isInRange, type SparkRelease } from './spark-release.js';

/** Where systems keep Java installs side by side, and the home inside each. */
const INSTALL_FOLDERS = [
  { folder: '/usr/lib/jvm', home: '' },
  { folder: '/Library/Java/JavaVirtualMachines', home: 'Contents/Home' },
];

/** The `JAVA_HOME` to run Spark with; none when the `java` on the path will do. */
export async function findJavaHome(
  spark: SparkRelease,
  env: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  const chosen = setting(env, 'JAVA_HOME');
  const version = await javaVersion(chosen, env);
  if (version !== undefined && isInRange(spark.java, version)) return chosen && resolve(chosen);

  if (chosen !== undefined) {
    const found = version === undefined ? 'has no working bin/java' : `is Java ${version}`;
    throw javaNotFound(spark, `JAVA_HOME (${chosen}) ${found}`);
  }
  if (version === undefined) throw javaNotFound(spark, 'there is no working `java` on the PATH');

  // A machine's default Java is often too new for Spark, with an older one installed beside it.
  for (const home of await installedHomes()) {
    if (isInRange(spark.java, (await javaVersion(home, env)) ?? 0)) return home;
  }
  throw javaNotFound(spark, `the \`java\` on the PATH is Java ${version}`);
}

async function javaVersion(
  home: string | undefined,
  env: NodeJS.ProcessEnv,
): Promise<number | undefined> {
  const java = home === undefined ? 'java' : join(home, 'bin', 'java');
  const output = await commandOutput(java, ['-version'], env);
  // Java 8 calls itself 1.8.
  const major = /version "(?:1\.)?(\d+)/.exec(output?.stderr ?? '')?.[1];
  return major === undefined ? undefined : Number(major);
}

async function installedHomes(): Promise<string[]> {
  const homes = INSTALL_FOLDERS.map(async ({ folder, home }) =>
    (await readdir(folder).catch(() => [])).map(name => join(folder, name, home)),
  );
  return (await Promise.all(homes)).flat();
}

function javaNotFound(spark: SparkRelease, problem: string): TypesparkError {
  return new TypesparkError(
    'JAVA_NOT_FOUND',
    `${spark.name} needs Java ${describeRange(spark.java)}, but ${problem}. Install Java 17 ` +
      '(`apt install openjdk-17-jre-headless`, `brew install --cask temurin@17`) and put it on ' +
      'the PATH or set JAVA_HOME to it, or connect to a Livy URL, which needs no Java here.',
  );
}
