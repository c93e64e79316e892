import { TetheredProcess } from '../../../runtime/local/process/tethered-process.js';

/** Long-running commands that stop together, and in any case with the tests. */
export class Daemons {
  readonly #running: TetheredProcess[] = [];

  constructor(
    private readonly python: string,
    private readonly cwd: string,
  ) {}

  /** Resolves when the command prints a line that matches `ready`, with the pattern's group. */
  start(command: string[], env: NodeJS.ProcessEnv, ready: RegExp): Promise<string> {
    return new Promise((resolve, reject) => {
      const log: string[] = [];
      const onLine = (line: string) => {
        if (log.push(line) > 40) log.shift();
        const match = ready.exec(line);
        if (match) resolve(match[1] ?? '');
      };
      const daemon = new TetheredProcess(command, {
        python: this.python,
        cwd: this.cwd,
        env,
        onLine,
      });
      this.#running.push(daemon);
      void daemon.exited.then(() => reject(new Error(`${command.join(' ')}\n${log.join('\n')}`)));
    });
  }

  async stop(): Promise<void> {
    await Promise.all(this.#running.map(daemon => daemon.stop()));
  }
}
