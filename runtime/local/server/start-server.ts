import { fork, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { throwIfAborted } from '../../support/abort.js';
import { setting } from '../install/setting.js';
import { prepareToolchain } from '../install/toolchain.js';
import type { ServerSettings, StartReport } from './apps/server-settings.js';

export interface ServerOptions {
  readonly master: string;
  /** By default, any free port. */
  readonly port?: number | undefined;
  /** Aborts the start, install included. It has no hold on a server that has started. */
  readonly signal?: AbortSignal | undefined;
  /** By default, those of this process. */
  readonly env?: NodeJS.ProcessEnv | undefined;
  readonly cwd?: string | undefined;
}

export interface BuiltInServer {
  /** With the user name and password in it. */
  readonly url: string;
  /** Keeps this process alive until the server has gone, and gives the server's exit status. */
  wait(): Promise<number>;
  /** Ends the server, with its sessions and batches. */
  close(): Promise<void>;
}

/**
 * Starts Livy's REST API over PySpark, on loopback. It runs in a process of its own, so that the
 * results it holds are not in ours. That process ends with this one and does not keep it alive.
 */
export async function startServer(options: ServerOptions): Promise<BuiltInServer> {
  const { master, port = 0, signal, env = process.env, cwd } = options;
  if (process.platform === 'win32') {
    throw new TypesparkError(
      'SERVER_START_FAILED',
      'The built-in server needs Linux or macOS. On Windows, use WSL or connect to a Livy URL.',
    );
  }
  throwIfAborted(signal);
  const toolchain = await prepareToolchain(env, signal);
  const races = setting(env, 'TYPESPARK_SERVER_RACES') === '1';
  return connectTo(forkServer(env, cwd), { master, port, toolchain, races }, signal);
}

function forkServer(env: NodeJS.ProcessEnv, cwd: string | undefined): ChildProcess {
  // In a checkout this module is TypeScript, and the server needs a loader too.
  const extension = extname(import.meta.url);
  const loader = (): string => pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  const child = fork(new URL(`server-process${extension}`, import.meta.url), {
    execArgv: extension === '.ts' ? ['--import', loader()] : [],
    // The program's debugger and preloads are not meant for the server.
    env: { ...env, NODE_OPTIONS: undefined },
    cwd,
    // Out of reach of Ctrl-C, so that the program can still cancel its jobs through the server.
    detached: true,
    // A Node process resets its terminal as it exits, and by then a shell may be using it.
    stdio: ['ignore', 'ignore', process.stderr.isTTY ? 'pipe' : 'inherit', 'ipc'],
  });
  (child.stderr as Socket | null)?.unref().on('data', (text: Buffer) => process.stderr.write(text));
  return child;
}

async function connectTo(
  child: ChildProcess,
  settings: ServerSettings,
  signal: AbortSignal | undefined,
): Promise<BuiltInServer> {
  const exited = new Promise<number>(resolve => {
    child.on('exit', status => resolve(status ?? 1)).on('error', () => resolve(1));
  });
  const wait = (): Promise<number> => {
    child.ref();
    return exited;
  };
  const close = async (): Promise<void> => {
    if (child.connected) child.disconnect();
    await wait();
  };

  const report = await new Promise<StartReport>(resolve => {
    child.once('message', resolve).send(settings);
    void exited.then(status => resolve({ kind: 'failed', reason: `it exited with ${status}.` }));
  });
  if (report.kind === 'failed' || signal?.aborted) await close();
  throwIfAborted(signal);
  if (report.kind === 'failed') {
    throw new TypesparkError(
      'SERVER_START_FAILED',
      `The built-in server did not start: ${report.reason}`,
    );
  }
  child.unref();
  child.channel?.unref();
  return { url: report.url, wait, close };
}
