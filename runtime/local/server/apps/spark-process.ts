import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { TetheredProcess } from '../../process/tethered-process.js';
import { limits } from './limits.js';
import type { AppRequest } from './requests.js';
import type { ServerContext } from './server-settings.js';
import { sparkEnvironment } from './spark-environment.js';
import { sparkProperties } from './spark-properties.js';

/** Folders that Spark makes in the working directory even when it has nothing to put in them. */
const LITTER = ['spark-warehouse', 'artifacts'];

/** What to run, given the options that `spark-submit` must get. */
export type Launch = (submitOptions: readonly string[]) => {
  readonly command: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
};

/** A Spark application's processes, with its log and its temporary files. */
export class SparkProcess {
  readonly folder: string;
  /** The exit status, once the processes and their files have gone. */
  readonly exited: Promise<number>;
  readonly #lines: string[] = [];
  readonly #process: TetheredProcess;
  #endedAt: number | undefined;

  constructor(context: ServerContext, request: AppRequest, launch: Launch) {
    const properties = sparkProperties(context, request);
    this.folder = mkdtempSync(join(context.folder, 'app-'));
    const propertiesFile = join(this.folder, 'spark.properties');
    writeFileSync(propertiesFile, properties);

    const litter = LITTER.filter(name => !existsSync(name));
    const { command, env } = launch(['--properties-file', propertiesFile]);
    this.#process = new TetheredProcess(command, {
      python: context.toolchain.python,
      env: { ...sparkEnvironment(context, this.folder), ...env },
      onLine: line => {
        if (this.#lines.push(line) > limits.logLines) this.#lines.shift();
      },
    });
    this.exited = this.#process.exited.then(async status => {
      this.#endedAt = performance.now();
      // `rmdir` fails on a folder with anything in it, which is what keeps the user's tables.
      await Promise.allSettled([
        rm(this.folder, { recursive: true, force: true }),
        ...litter.map(name => rmdir(name)),
      ]);
      return status;
    });
  }

  /** The latest lines of output. */
  get lines(): readonly string[] {
    return this.#lines;
  }

  get channel(): Duplex {
    return this.#process.channel;
  }

  get ended(): boolean {
    return this.#endedAt !== undefined;
  }

  get endedMsAgo(): number | undefined {
    return this.#endedAt === undefined ? undefined : performance.now() - this.#endedAt;
  }

  /** Whether it ended so long ago that nobody need be told how. */
  get forgettable(): boolean {
    return (this.endedMsAgo ?? 0) > limits.retainEndedMs;
  }

  async stop(): Promise<void> {
    await this.#process.stop();
    await this.exited;
  }
}
