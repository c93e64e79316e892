import { parseArgs } from 'node:util';
import { checkMaster } from '../connection/livy-session/spark-master.js';
import { startServer } from '../local/server/start-server.js';
import { UsageError, type Command } from './command.js';

const HIGHEST_PORT = 65_535;

export const command: Command = {
  summary: "Run the built-in server: Livy's REST API over PySpark.",
  usage: `Usage: typespark serve [--port N] [--master M]

  --port N     The port to listen on, on loopback only. By default, any free one.
  --master M   local[N], spark://HOST:PORT, yarn or k8s://URL. By default, local[*].

The first line of standard output is the server's URL, with its password. Set LIVY_URL to it.`,

  async run(args) {
    const { values } = parseArgs({
      args,
      options: {
        port: { type: 'string', default: '0' },
        master: { type: 'string', default: 'local[*]' },
      },
    });
    const master = checkMaster(values.master);
    const server = await startServer({ master, port: parsePort(values.port) });
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
    console.log(server.url);
    console.error(`Serving Spark on ${master}. Ctrl-C stops it, with its sessions and jobs.`);
    return (await server.wait()) === 0 ? 0 : 1;
  },
};

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new UsageError(`--port takes a number from 0 to ${HIGHEST_PORT}, not "${text}".`);
}
