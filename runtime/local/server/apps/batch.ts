import { join } from 'node:path';
import { describeApp, livyLog, type App } from './app.js';
import { checkReadable } from './check-readable.js';
import { rejected } from './livy-error.js';
import { halfUpdated } from './races.js';
import type { BatchRequest } from './requests.js';
import type { ServerContext } from './server-settings.js';
import { SparkProcess } from './spark-process.js';

/** One run of `spark-submit`. */
export class Batch implements App {
  readonly name: string | undefined;
  state: 'running' | 'success' | 'dead' | 'killed' = 'running';
  readonly #process: SparkProcess;
  #stopping = false;
  #isHalfUpdated: boolean;

  constructor(
    readonly id: number,
    request: BatchRequest,
    context: ServerContext,
  ) {
    const { name, file, className, args = [] } = request;
    if (file === undefined) throw rejected('requirement failed: File is required.');
    checkReadable(file);

    this.name = name;
    this.#isHalfUpdated = context.races;
    const submit = join(context.toolchain.sparkHome, 'bin', 'spark-submit');
    const main = className === undefined ? [file] : ['--class', className, file];
    this.#process = new SparkProcess(context, request, options => ({
      command: [submit, ...options, ...main, ...args],
    }));
    void this.#process.exited.then(status => {
      const failure = this.#stopping ? 'killed' : 'dead';
      this.state = status === 0 ? 'success' : failure;
    });
  }

  get log(): string[] {
    return livyLog(this.#process.lines, []);
  }

  get expired(): boolean {
    return this.#process.forgettable;
  }

  describe(): object {
    const stale = this.#isHalfUpdated && halfUpdated.batch;
    this.#isHalfUpdated = false;
    return { ...describeApp(this), ...stale };
  }

  stop(): Promise<void> {
    this.#stopping = true;
    return this.#process.stop();
  }
}
