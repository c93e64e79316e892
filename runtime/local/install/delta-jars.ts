import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { throwIfAborted } from '../../support/abort.js';
import { cacheFolder } from './cache-folder.js';
import { prepareToolchain } from './toolchain.js';

/** For each release of Spark, the artifact of `io.delta` that fits it, without its Scala version. */
const RELEASES: Partial<Record<string, readonly [artifact: string, version: string]>> = {
  '3.5': ['delta-spark', '3.3.2'],
  '4.0': ['delta-spark', '4.0.1'],
  '4.1': ['delta-spark_4.1', '4.4.1'],
  '4.2': ['delta-spark_4.2', '4.4.1'],
};

const COPY = 'org.apache.maven.plugins:maven-dependency-plugin:2.8:copy-dependencies';

/**
 * Delta Lake for this machine's Spark. Maven fetches it once, and so the user's mirrors and proxies
 * apply. Where there is no Maven, Spark is left to fetch the `coordinates` itself.
 */
export async function deltaJars(
  env: NodeJS.ProcessEnv,
  signal?: AbortSignal,
): Promise<{ jars: string[] } | { coordinates: string }> {
  const { sparkHome } = await prepareToolchain(env, signal);
  const own = (await readdir(join(sparkHome, 'jars'))).join('\n');
  if (/^delta-spark/m.test(own)) return { jars: [] };
  const [, scala = '', spark = ''] = /^spark-core_([\d.]+)-(\d+\.\d+)/m.exec(own) ?? [];
  const [stem, version] = RELEASES[spark] ?? unknownRelease(spark);
  const artifact = `${stem}_${scala}`;

  const folder = join(cacheFolder(env), `${artifact}-${version}`);
  if (!existsSync(folder) && !(await fetchWithMaven(artifact, version, folder, { env, signal }))) {
    return { coordinates: `io.delta:${artifact}:${version}` };
  }
  return { jars: (await readdir(folder)).map(name => join(folder, name)) };
}

/** Says whether there is a Maven to do it. */
async function fetchWithMaven(
  artifact: string,
  version: string,
  folder: string,
  options: { readonly env: NodeJS.ProcessEnv; readonly signal: AbortSignal | undefined },
): Promise<boolean> {
  await mkdir(cacheFolder(options.env), { recursive: true });
  const work = await mkdtemp(`${folder}-`);
  try {
    await writeFile(join(work, 'pom.xml'), pomFor(artifact, version));
    const args = ['-B', '-q', COPY, '-DincludeScope=runtime', '-DoutputDirectory=jars'];
    await promisify(execFile)('mvn', args, { ...options, cwd: work });
    await rename(join(work, 'jars'), folder);
    return true;
  } catch (error) {
    const { code, stdout = '', message } = error as NodeJS.ErrnoException & { stdout?: string };
    // Another program may have got there first.
    if (existsSync(folder)) return true;
    if (code === 'ENOENT') return false;
    throwIfAborted(options.signal);
    const reason = /^.*\[ERROR\].*/m.exec(stdout)?.[0] ?? message;
    throw new TypesparkError(
      'INSTALL_FAILED',
      `Maven could not fetch io.delta:${artifact}:${version}. Check its settings.xml.\n${reason}`,
      { cause: error },
    );
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

function pomFor(artifact: string, version: string): string {
  return `<project><modelVersion>4.0.0</modelVersion>
    <groupId>typespark</groupId><artifactId>delta</artifactId><version>1</version>
    <dependencies><dependency>
      <groupId>io.delta</groupId><artifactId>${artifact}</artifactId><version>${version}</version>
    </dependency></dependencies></project>`;
}

function unknownRelease(spark: string): never {
  throw new TypesparkError(
    'INSTALL_FAILED',
    `No release of Delta Lake is known for Spark ${spark}, only for ${Object.keys(RELEASES).join(', ')}. ` +
      "If there is one, name it in `config: { 'spark.jars.packages': … }` beside `delta: true`.",
  );
}
