// The slower checks. It runs the rows that are named, or all of them, and hands options to mocha:
// npm run test:matrix -- node22 node26 --grep forEach
import { execFileSync, spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder } from '../../runtime/local/install/cache-folder.js';
import { findPython } from '../../runtime/local/install/find-python.js';
import {
  environmentStamp,
  pythonEnvironment,
} from '../../runtime/local/install/python-environment.js';
import { SPARK_4 } from '../../runtime/local/install/spark-release.js';

interface Row {
  readonly tests: string;
  /** Installs what the row needs, and gives the variables that select it. */
  readonly prepare?: () => NodeJS.ProcessEnv | Promise<NodeJS.ProcessEnv>;
}

const ROWS: Record<string, Row> = {
  node22: { tests: 'test/quick', prepare: () => withNode('22.23.3') },
  node24: { tests: 'test/quick', prepare: () => withNode('24.21.0') },
  node26: { tests: 'test/quick', prepare: () => withNode('26.10.0') },
  spark4: { tests: 'test/spark', prepare: withSpark4 },
  yarn: { tests: 'test/matrix/clusters/yarn.test.ts' },
  s3: { tests: 'test/matrix/clusters/s3.test.ts' },
  slow: { tests: 'test/matrix/*.test.ts', prepare: () => ({ SPARK_SUBMIT_OPTS: '' }) },
};

function withNode(version: string): NodeJS.ProcessEnv {
  const describe = ['node', '--print', 'JSON.stringify([process.versions.node, process.execPath])'];
  const command = ['exec', '--yes', `--package=node@${version}`, '--', ...describe];
  const [found, path] = JSON.parse(execFileSync('npm', command, { encoding: 'utf8' }));
  if (found !== version) {
    throw new Error(`npm gave Node ${found} for ${version}. It must run that package's scripts.`);
  }
  return { PATH: dirname(path) + delimiter + process.env.PATH };
}

async function withSpark4(): Promise<NodeJS.ProcessEnv> {
  const { env } = process;
  const requirements = fileURLToPath(new URL('spark4-requirements.txt', import.meta.url));
  const base = await findPython(SPARK_4, env);
  const { python, sitePackages } = await pythonEnvironment({
    what: 'PySpark 4 and pyarrow',
    folder: join(cacheFolder(env), `pyspark4-${environmentStamp(base, requirements)}`),
    requirements,
    base,
    env,
  });
  const SPARK_HOME = join(sitePackages, 'pyspark');
  return { SPARK_HOME, TYPESPARK_PYTHON: python, LIVY_URL: undefined };
}

async function passes(name: string, mochaOptions: string[]): Promise<boolean> {
  const { tests, prepare } = ROWS[name];
  console.log(`> ${name}`);
  const env = { ...process.env, ...(await prepare?.()) };
  return spawnSync('mocha', [tests, ...mochaOptions], { env, stdio: 'inherit' }).status === 0;
}

const args = process.argv.slice(2);
const firstOption = args.findIndex(arg => arg.startsWith('-'));
const named = firstOption < 0 ? args : args.slice(0, firstOption);
const unknown = named.filter(name => !Object.hasOwn(ROWS, name));
if (unknown.length > 0) {
  console.error(`No row is called ${unknown[0]}. The rows are ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}

const failed: string[] = [];
for (const name of named.length > 0 ? named : Object.keys(ROWS)) {
  if (!(await passes(name, args.slice(named.length)))) failed.push(name);
}
if (failed.length > 0) {
  console.error(`Rows that failed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
