import { parseArgs } from 'node:util';
import { list } from '../livy/list-applications.js';
import type { Command } from './command.js';
import { clientFor, serverFlags, serverUsage } from './server-flags.js';

export const command: Command = {
  summary: 'List the batch jobs, or the sessions, on a Livy server.',
  usage: `Usage: typespark jobs [options]

  --session        List sessions instead.
  --json           Print JSON instead of a table.
${serverUsage}`,

  async run(args) {
    const options = {
      ...serverFlags,
      session: { type: 'boolean' },
      json: { type: 'boolean' },
    } as const;
    const { values } = parseArgs({ args, options });
    const found = await list(
      await clientFor(values),
      values.session ? 'sessions' : 'batches',
      undefined,
    );
    const rows = found.map(({ id, name = null, state = null, appId = null }) => ({
      id,
      name,
      state,
      appId,
    }));
    if (values.json) console.log(JSON.stringify(rows, null, 2));
    else if (rows.length === 0) console.log(values.session ? 'No sessions.' : 'No jobs.');
    else {
      const cells = rows.map(row => Object.values(row).map(value => String(value ?? '-')));
      console.log(aligned([['ID', 'NAME', 'STATE', 'APPLICATION'], ...cells]));
    }
    return 0;
  },
};

function aligned(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number): string => cell.padEnd(widths[column] ?? 0);
  return rows.map(row => row.map(pad).join('  ').trimEnd()).join('\n');
}
