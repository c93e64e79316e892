import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Kind } from './kind.js';
import type { AppRequest } from './requests.js';
import type { ServerContext } from './server-settings.js';
import { quoteOption } from './spark-environment.js';
import { SparkProcess } from './spark-process.js';

const SCRIPT = fileURLToPath(new URL('../python/run_shell.py', import.meta.url));

export type UploadKind = 'file' | 'pyfile' | 'jar';

/** What `typespark_shell` answers to. */
interface Methods {
  ready: { args: object; result: null };
  execute: { args: { statement: number; kind: Kind; code: string }; result: { status: string } };
  cancel: { args: { statement: number }; result: null };
  progress: { args: { statement: number }; result: number };
  upload: { args: { kind: UploadKind; name: string; source: string }; result: null };
}

interface Answer {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}

/** A Python process with a Spark session. Calls made while it starts wait for it. */
export class Shell {
  readonly process: SparkProcess;
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  #nextId = 0;

  constructor(context: ServerContext, request: AppRequest) {
    const executorPython = request.conf?.['spark.pyspark.python'];
    this.process = new SparkProcess(context, request, options => ({
      command: [context.toolchain.python, SCRIPT, join(context.folder, 'staging')],
      env: {
        PYSPARK_SUBMIT_ARGS: [...options, 'pyspark-shell'].map(quoteOption).join(' '),
        // `spark-submit` applies this setting only to a Python that it starts itself.
        ...(executorPython && { PYSPARK_PYTHON: executorPython }),
        ...(context.races && { PYSPARK_PIN_THREAD: 'false' }),
      },
    }));

    createInterface({ input: this.process.channel })
      .on('line', line => this.#receive(line))
      .on('error', () => void this.process.stop());
    void this.process.exited.then(() => {
      for (const id of this.#waiting.keys()) this.#abandon(id);
    });
  }

  call<Name extends keyof Methods>(
    method: Name,
    args: Methods[Name]['args'],
  ): Promise<Methods[Name]['result']> {
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, ({ result, error }) => {
        this.#waiting.delete(id);
        if (error === undefined) resolve(result as Methods[Name]['result']);
        else reject(new Error(error));
      });
      if (this.process.ended) this.#abandon(id);
      else this.process.channel.write(`${JSON.stringify({ id, method, args })}\n`);
    });
  }

  #receive(line: string): void {
    try {
      const answer = JSON.parse(line) as Answer;
      this.#waiting.get(answer.id)?.(answer);
    } catch {
      // Half a line, from a shell that died while writing it.
      void this.process.stop();
    }
  }

  #abandon(id: number): void {
    this.#waiting.get(id)?.({ id, error: 'The Spark driver has exited.' });
  }
}
