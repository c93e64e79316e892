import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findPython } from '../../runtime/local/install/find-python.js';
import { pythonEnvironment } from '../../runtime/local/install/python-environment.js';
import { SPARK_3 } from '../../runtime/local/install/spark-release.js';
import { prepareToolchain, type Toolchain } from '../../runtime/local/install/toolchain.js';

const FOLDER = fileURLToPath(new URL('../../.venv', import.meta.url));
const DRIVER = fileURLToPath(new URL('../../runtime/session/python', import.meta.url));
const REQUIREMENTS = fileURLToPath(new URL('../requirements.txt', import.meta.url));

let installation: Promise<void> | undefined;

/** The path of a program in `.venv`, which the first call installs. */
export async function pythonTool(name: string): Promise<string> {
  await (installation ??= install());
  return join(FOLDER, 'bin', name);
}

/** Runs Python with the driver's package on its path. It gives what that printed, or throws it. */
export async function runDriverPython(...args: string[]): Promise<string> {
  const python = await pythonTool('python');
  const env = { ...process.env, PYTHONPATH: DRIVER, PYTHONDONTWRITEBYTECODE: '1' };
  return new Promise((resolve, reject) => {
    execFile(python, args, { env }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** The PySpark that typespark installs for itself, whatever `SPARK_HOME` says. */
export function pinnedToolchain(): Promise<Toolchain> {
  return prepareToolchain({ ...process.env, SPARK_HOME: undefined });
}

async function install(): Promise<void> {
  const { sparkHome } = await pinnedToolchain();
  const { sitePackages } = await pythonEnvironment({
    what: "the project's Python tools",
    folder: FOLDER,
    requirements: REQUIREMENTS,
    base: await findPython(SPARK_3, process.env),
    env: process.env,
  });
  // Lets mypy and the benchmarks import PySpark without a second copy of it.
  await writeFile(join(sitePackages, 'pyspark.pth'), `${dirname(sparkHome)}\n`);
}
