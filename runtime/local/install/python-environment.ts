import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { onAbort, throwIfAborted } from '../../support/abort.js';
import { TetheredProcess } from '../process/tethered-process.js';
import type { Python } from './find-python.js';
import { InstallProgress } from './install-progress.js';

const INSTALLER = fileURLToPath(new URL('install_environment.py', import.meta.url));
const LINES_IN_ERROR = 15;

export interface EnvironmentRequest {
  /** What is being installed, in words. */
  readonly what: string;
  readonly folder: string;
  /** The path of a pip requirements file. */
  readonly requirements: string;
  readonly base: Python;
  readonly env: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal | undefined;
}

export interface PythonEnvironment {
  readonly python: string;
  readonly sitePackages: string;
}

/** Changes whenever the same Python and requirements would no longer give the same environment. */
export function environmentStamp(base: Python, requirements: string): string {
  const hash = createHash('sha256').update(readFileSync(requirements)).digest('hex');
  return `python3.${base.minor}-${hash.slice(0, 8)}`;
}

/** A virtual environment with these requirements, installed unless it is already complete. */
export async function pythonEnvironment(request: EnvironmentRequest): Promise<PythonEnvironment> {
  const { folder, base, requirements } = request;
  const python = join(folder, 'bin', 'python');
  const stamp = environmentStamp(base, requirements);
  const stampFile = join(folder, '.complete');

  // `python` is a link, which dangles once the Python it was made from is removed.
  const complete =
    existsSync(python) && existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp;
  if (!complete) await install(request, [folder, requirements, stampFile, stamp]);
  return { python, sitePackages: join(folder, 'lib', `python3.${base.minor}`, 'site-packages') };
}

async function install(
  { what, folder, base, env, signal }: EnvironmentRequest,
  args: readonly string[],
): Promise<void> {
  if (!base.canMakeEnvironments) {
    throw new TypesparkError(
      'PYTHON_NOT_FOUND',
      `${base.executable} cannot create the virtual environment for ${what}. ` +
        `Install its venv module (\`apt install python3.${base.minor}-venv\`).`,
    );
  }
  throwIfAborted(signal);

  const progress = new InstallProgress(what, folder);
  const output: string[] = [];
  const installer = new TetheredProcess([base.executable, '-I', INSTALLER, ...args], {
    python: base.executable,
    env,
    onLine: line => {
      output.push(line);
      progress.advance(line);
    },
  });
  const stopWatching = onAbort(signal, () => void installer.stop());
  const status = await installer.exited;
  stopWatching();
  progress.end(status === 0 ? 'installed' : 'stopped');

  throwIfAborted(signal);
  if (status !== 0) {
    throw new TypesparkError(
      'INSTALL_FAILED',
      `Could not install ${what} into ${folder}. Check the network, pip's settings and the free ` +
        'space, then try again; or set SPARK_HOME to a Spark that you have. The installer said:\n' +
        output.slice(-LINES_IN_ERROR).join('\n'),
    );
  }
}
