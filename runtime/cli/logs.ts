import { parseArgs } from 'node:util';
import { BatchJob } from '../connection/batch/batch-job.js';
import { followLog } from '../livy/follow-log.js';
import type { Command } from './command.js';
import { namedApplication, serverFlags, serverUsage } from './server-flags.js';

export const command: Command = {
  summary: "Print a batch job's log, or a session's.",
  usage: `Usage: typespark logs <id or name> [options]

  -f, --follow     Go on until it ends. The exit code is then 1 unless the job succeeded.
  --session        It is a session.
${serverUsage}`,

  async run(args) {
    const options = {
      ...serverFlags,
      session: { type: 'boolean' },
      follow: { type: 'boolean', short: 'f', default: false },
    } as const;
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const { follow, session } = values;
    const application = await namedApplication(values, positionals);
    for await (const line of followLog(application, { follow, signal: undefined }))
      console.log(line);
    if (follow && !session) await new BatchJob(application).wait();
    return 0;
  },
};
