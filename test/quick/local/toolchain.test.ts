import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { prepareToolchain } from '../../../runtime/local/install/toolchain.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

/** A folder of shell scripts, which stand for versions that no one machine has all of. */
function folderWith(scripts: Record<string, string>): string {
  const folder = scratchFolder();
  for (const [name, script] of Object.entries(scripts)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  return folder;
}

const java = (version: string) => `echo 'openjdk version "${version}" 2025-04-15' >&2`;
const javaHome = (version: string) => folderWith({ 'bin/java': java(version) });
const python = (minor: number, venv = true) =>
  `echo '{"executable": "/python3.${minor}", "minor": ${minor}, "canMakeEnvironments": ${venv}}'`;
const sparkHome = (core: string) =>
  folderWith({
    [`jars/spark-core_${core}.jar`]: '',
    'bin/spark-submit': '',
    'python/lib/pyspark.zip': '',
  });

describe('finding what Spark runs on', () => {
  const TYPESPARK_CACHE = scratchFolder();
  const prepare = (scripts: Record<string, string>, env: NodeJS.ProcessEnv = {}) =>
    prepareToolchain({ PATH: folderWith(scripts), TYPESPARK_CACHE, ...env });

  afterEach('nothing was installed', () => expect(readdirSync(TYPESPARK_CACHE)).to.deep.equal([]));

  it('says what to install when there is no Java', async () => {
    const { message } = await rejection(prepare({ python3: python(11) }), 'JAVA_NOT_FOUND');
    expect(message).to.include('no working `java` on the PATH').and.include('Install Java 17');
  });

  it('blames JAVA_HOME when that is wrong, and does not look further', async () => {
    const onPath = { java: java('17.0.1') };
    const empty = await rejection(prepare(onPath, { JAVA_HOME: '/nowhere' }), 'JAVA_NOT_FOUND');
    expect(empty.message).to.include('JAVA_HOME (/nowhere) has no working bin/java');
    const tooNew = await rejection(
      prepare(onPath, { JAVA_HOME: javaHome('21') }),
      'JAVA_NOT_FOUND',
    );
    expect(tooNew.message).to.include('needs Java 8 to 17').and.include('is Java 21');
  });

  it('says what to install when there is no Python, or none that suits', async () => {
    const onPath = { java: java('1.8.0_402') };
    const none = await rejection(prepare(onPath), 'PYTHON_NOT_FOUND');
    expect(none.message).to.include('no working Python 3').and.include('apt install python3');
    const old = await rejection(prepare({ ...onPath, python3: python(7) }), 'PYTHON_NOT_FOUND');
    expect(old.message).to.include('Python 3.8 to 3.13').and.include('gives Python 3.7');
  });

  it('names the package for a Python without venv', async () => {
    const onPath = { java: java('17.0.1'), python3: python(12, false) };
    const { message } = await rejection(prepare(onPath), 'PYTHON_NOT_FOUND');
    expect(message).to.include('apt install python3.12-venv');
  });

  it('blames the variable that names a missing Python', async () => {
    const onPath = { java: java('17.0.1'), python3: python(11) };
    const { message } = await rejection(
      prepare(onPath, { PYSPARK_PYTHON: '/no' }),
      'PYTHON_NOT_FOUND',
    );
    expect(message).to.include('PYSPARK_PYTHON (/no)');
  });

  it('uses SPARK_HOME, and passes over a python3 that is too new for it', async () => {
    const SPARK_HOME = sparkHome('2.12-3.5.1');
    const onPath = { java: java('11.0.2'), python3: python(14), 'python3.12': python(12) };
    expect(await prepare(onPath, { SPARK_HOME, JAVA_HOME: '' })).to.deep.equal({
      sparkHome: SPARK_HOME,
      javaHome: undefined,
      python: '/python3.12',
      pythonPath: [join(SPARK_HOME, 'python/lib/pyspark.zip')],
    });
  });

  it('asks of Java what Spark 4 asks', async () => {
    const onPath = { python3: python(14) };
    const env = (version: string) => ({
      SPARK_HOME: sparkHome('2.13-4.0.1'),
      JAVA_HOME: javaHome(version),
    });
    expect((await prepare(onPath, env('21.0.3'))).python).to.equal('/python3.14');
    const { message } = await rejection(prepare(onPath, env('11.0.2')), 'JAVA_NOT_FOUND');
    expect(message).to.include('Spark 4 needs Java 17 or later');
  });

  it('refuses a SPARK_HOME that is not Spark', async () => {
    const { message } = await rejection(
      prepare({}, { SPARK_HOME: '/nowhere' }),
      'SERVER_START_FAILED',
    );
    expect(message).to.include('SPARK_HOME (/nowhere)');
  });
});
