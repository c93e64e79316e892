import type { Kind } from './kind.js';
import { limits } from './limits.js';
import { LivyError } from './livy-error.js';
import type { Shell } from './shell.js';
import { QueuedStatement, type StatementSettings } from './statement.js';

/** A session's statements: run one at a time, with only the latest remembered. */
export class StatementQueue {
  readonly #retained = new Map<number, QueuedStatement>();
  #last: Promise<void> = Promise.resolve();
  #nextId = 0;
  #unfinished = 0;

  constructor(
    private readonly shell: Shell,
    private readonly settings: StatementSettings & { readonly retention: number },
    private readonly onFinished: () => void,
  ) {}

  get busy(): boolean {
    return this.#unfinished > 0;
  }

  add(kind: Kind, code: string): QueuedStatement {
    const statement = new QueuedStatement(this.#nextId++, kind, code, this.shell, this.settings);
    this.#retained.set(statement.id, statement);
    // Livy forgets the oldest even if it has not run yet, and still runs it.
    this.#retained.delete(statement.id - this.settings.retention);

    this.#unfinished++;
    this.#last = this.#last.then(async () => {
      await statement.run();
      this.#unfinished--;
      this.onFinished();
    });
    return statement;
  }

  find(id: number): QueuedStatement | undefined {
    return this.#retained.get(id);
  }

  /** Past the limit, Livy loses the session for good. Here only the request fails. */
  describeAll(): object[] {
    const all = [...this.#retained.values()].map(statement => statement.describe());
    let bytes = 0;
    for (const statement of all) {
      bytes += Buffer.byteLength(JSON.stringify(statement));
      if (bytes > limits.messageBytes) {
        throw new LivyError(
          500,
          `The retained statements hold more than ${limits.messageBytes} bytes, and listing them ` +
            'would break a session on Apache Livy. Lower livy.rsc.retained-statements.',
        );
      }
    }
    return all;
  }
}
