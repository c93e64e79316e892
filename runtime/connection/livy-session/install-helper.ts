import { pythonString } from '../../../codegen/sql/escape.js';
import type { LongStatements } from '../../livy/long-statements.js';
import { runStatement } from '../../livy/run-statement.js';
import type { StatementOutput } from '../../livy/statement.js';
import { helperSource } from '../../session/helper-source.js';
import { exceptionIn, type DispatchClient } from './dispatch-client.js';

const CANNOT_RUN =
  'The session started but cannot run typespark, which needs PySpark with Spark 3.5 or 4, and ' +
  'Python 3.8 or later.';

/** Registers a client, and installs the helper unless the session turns out to have it. */
export async function attachHelper(
  dispatch: DispatchClient,
  statements: LongStatements,
  mayBeInstalled: boolean,
  signal: AbortSignal,
): Promise<void> {
  const { session } = dispatch;
  const attach = dispatch.statement('attach', 'spark');
  if (mayBeInstalled && succeeded(await runStatement(session, attach, { signal }))) return;
  for (;;) {
    const parts = await sendSource(statements, signal);
    // One Python statement, since Livy 0.7 cannot run more on Python 3.8 or later.
    const code = `exec(${parts.join(' + ')}, {}) or ${attach}`;
    const output = await runStatement(session, code, { signal, isBehindData: true });
    if (succeeded(output)) return;
    const failure = await dispatch.failure('SESSION_START_FAILED', CANNOT_RUN, output);
    const lacksPart = exceptionIn(output) === 'NameError' && failure.message.includes('_typespark');
    if (!lacksPart) throw failure;
    statements.shortenBelow(helperSource().installation.length, failure);
  }
}

/** Puts the helper's installation in Python variables, and gives their names in order. */
async function sendSource(statements: LongStatements, signal: AbortSignal): Promise<string[]> {
  const { name, installation } = helperSource();
  const variables: string[] = [];
  for (let at = 0; at < installation.length;) {
    const part = installation.slice(at, at + statements.longest);
    const variable = `_${name}_${at}_${part.length}`;
    if (!(await statements.offer(`${variable} = ${pythonString(part)}`, signal))) continue;
    variables.push(variable);
    at += part.length;
  }
  return variables;
}

function succeeded({ status }: StatementOutput): boolean {
  return status?.toLowerCase() === 'ok';
}
