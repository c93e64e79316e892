import { randomUUID } from 'node:crypto';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { pythonString } from '../../../codegen/sql/escape.js';
import { runStatement, type StatementOptions } from '../../livy/run-statement.js';
import type { LivySession } from '../../livy/session.js';
import type { StatementOutput } from '../../livy/statement.js';
import { helperCall } from '../../session/helper-source.js';
import { toError, type DriverFailure } from './driver-failure.js';

/** Some of a text, and the length of all of it. */
export interface Printed {
  readonly text: string;
  readonly total: number;
}

/** Writes statements that call `dispatch.py` as one of its clients, and reads what they print. */
export class DispatchClient {
  readonly #id = randomUUID();

  constructor(readonly session: LivySession) {}

  /** The arguments are Python. */
  statement(name: string, ...args: (string | number)[]): string {
    return helperCall('session.dispatch', name, pythonString(this.#id), ...args);
  }

  /** Runs a statement, and cuts the frame with this label out of whatever else it printed. */
  async run(code: string, label: string | number, options: StatementOptions): Promise<Printed> {
    const output = await runStatement(this.session, code, options);
    const printed = output.data?.['text/plain'] ?? '';
    const head = new RegExp(`\\[${this.#id} ${label} (\\d+)\\]`).exec(printed);
    const end = printed.lastIndexOf(`[/${this.#id}]`);
    if (head && end > head.index) {
      return { text: printed.slice(head.index + head[0].length, end), total: Number(head[1]) };
    }
    if (exceptionIn(output) === 'ModuleNotFoundError') {
      const explanation = 'The session was restarted, and what it held is gone. Connect again.';
      throw new TypesparkError('SESSION_EXPIRED', explanation);
    }
    throw await this.failure('SPARK_ERROR', 'The statement ended without a result.', output);
  }

  /** The error for a statement that failed, or the session's end if that was the cause. */
  async failure(
    code: DriverFailure['code'],
    what: string,
    { ename, evalue, traceback }: StatementOutput,
  ): Promise<TypesparkError> {
    const trace = [traceback ?? []].flat().join('');
    // Lighter has the exception's name in `evalue`, and its message only in the trace.
    const reason = ename
      ? `${ename}: ${evalue ?? ''}`
      : evalue && trace.slice(trace.lastIndexOf(evalue));
    const message = reason ? `${what}\n${reason}` : what;
    return (
      (await this.session.causeOfDeath()) ??
      toError({ code, message, trace }, this.session.application.client.secrets)
    );
  }
}

/** The name of the exception with which a statement failed. */
export function exceptionIn({ ename, evalue }: StatementOutput): string | undefined {
  return ename ?? evalue;
}
