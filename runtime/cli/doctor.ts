import { parseArgs } from 'node:util';
import type { Command } from './command.js';
import { examine, type Diagnosis } from './examine.js';
import { connectOptions, serverFlags, serverUsage, targetFor } from './server-flags.js';

export const command: Command = {
  summary: 'Check that a cluster has what typespark needs, and say how to fix what it lacks.',
  usage: `Usage: typespark doctor [options]

It starts a session and an empty batch job, and removes both. Without a Livy server it checks the
built-in one. The exit code is 1 if any check fails; a warning does not count.

  --master MASTER  Check the built-in server with this Spark master.
  --staging DIR    Where to stage the batch job.
${serverUsage}`,

  async run(args) {
    const options = {
      ...serverFlags,
      master: { type: 'string' },
      staging: { type: 'string' },
    } as const;
    const { values } = parseArgs({ args, options });
    const target = targetFor(values);
    let failed = false;
    for await (const finding of examine(target, await connectOptions(values), values.staging)) {
      console.log(format(finding));
      failed ||= finding.verdict === 'fail';
    }
    return failed ? 1 : 0;
  },
};

function format({ verdict, subject, detail }: Diagnosis): string {
  const head = `${verdict.padEnd(6)}${subject.padEnd(21)}`;
  return head + detail.replaceAll('\n', `\n${' '.repeat(head.length)}`);
}
