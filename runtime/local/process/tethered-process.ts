import { spawn, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { fileURLToPath } from 'node:url';

const TETHER = fileURLToPath(new URL('tether.py', import.meta.url));

export interface TetherOptions {
  /** Any Python 3.8 or later: it runs the tether. */
  readonly python: string;
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: string;
  /** Receives standard output and standard error, merged. */
  readonly onLine: (line: string) => void;
}

/** A command that cannot outlive this process, and neither can anything that it starts. */
export class TetheredProcess {
  /** The command's exit status, once it and its descendants have gone. It never rejects. */
  readonly exited: Promise<number>;
  /** The other end of the command's file descriptor 3. */
  readonly channel: Duplex;
  readonly #tether: ChildProcess;

  constructor(command: readonly string[], { python, env, cwd, onLine }: TetherOptions) {
    // Detached, so that a signal to our process group cannot kill the tether before it has acted.
    const tether = spawn(python, ['-I', '-S', TETHER, ...command], {
      env,
      cwd,
      detached: true,
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    });
    this.#tether = tether;
    this.channel = tether.stdio[3] as Duplex;
    // Writing to a command that has died fails, and `exited` is what reports the death.
    this.channel.on('error', () => undefined);
    for (const input of [tether.stdout, tether.stderr]) {
      createInterface({ input, crlfDelay: Infinity }).on('line', onLine);
    }
    tether.on('error', error => onLine(error.message));
    tether.on('exit', () => this.channel.destroy());
    this.exited = new Promise(resolve => tether.on('close', status => resolve(status ?? 1)));
  }

  /** Asks the command to end, and kills it if it does not. */
  async stop(): Promise<void> {
    this.#tether.stdin?.destroy();
    await this.exited;
  }
}
