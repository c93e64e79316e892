// npm run bench -- [--scale N] [NAME…] runs bench/NAME.bench.ts; with no names, all of them.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { Spark } from 'typespark';
import { startServer } from '../runtime/local/server/start-server.js';
import { pinnedToolchain, pythonTool } from '../test/support/python-tools.js';
import { scratchFolder } from '../test/support/scratch.js';
import type { Bench } from './support/bench.js';
import { missedTargets } from './support/target.js';

const SUFFIX = '.bench.ts';
const MASTER = 'local[*]';

function readArguments(): { names: string[]; scale: number } {
  const { values, positionals } = parseArgs({
    options: { scale: { type: 'string', default: '1' } },
    allowPositionals: true,
  });
  const known = readdirSync(new URL('.', import.meta.url))
    .filter(file => file.endsWith(SUFFIX))
    .map(file => file.slice(0, -SUFFIX.length));
  const scale = Number(values.scale);
  if (!(scale > 0) || positionals.some(name => !known.includes(name))) {
    console.error(`Usage: npm run bench -- [--scale N] [${known.join(' | ')}]…`);
    process.exit(2);
  }
  return { names: positionals.length > 0 ? positionals : known, scale };
}

async function chooseServer(): Promise<{ url: string; description: string }> {
  const url = process.env.LIVY_URL;
  if (url) return { url, description: `the server in LIVY_URL, at ${new URL(url).host}` };

  // The project's own Python has pandas, which the peers need on the executors.
  const env = {
    ...process.env,
    SPARK_HOME: process.env.SPARK_HOME ?? (await pinnedToolchain()).sparkHome,
    TYPESPARK_PYTHON: await pythonTool('python'),
  };
  const server = await startServer({ master: MASTER, env, cwd: scratchFolder() });
  return { url: server.url, description: `the built-in server, on ${MASTER}` };
}

function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}`;
  return `${processor}, ${memory}, Node ${process.version}`;
}

const { names, scale } = readArguments();
const { url, description } = await chooseServer();
console.log(`Server: ${description}\nMachine: ${describeMachine()}\nScale: ${scale}`);

const appName = `bench-${process.pid}`;
const spark = await Spark.connect(url, appName);
const failures: string[] = [];
for (const name of names) {
  try {
    const { bench } = (await import(`./${name}${SUFFIX}`)) as { bench: Bench };
    await bench({ spark, url, appName, scale, folder: scratchFolder() });
  } catch (error) {
    console.error(error);
    failures.push(name);
  }
}
await spark.close();

const problems = [
  ...missedTargets().map(miss => `Missed: ${miss}`),
  ...failures.map(name => `Failed: ${name}`),
];
console.log(`\n${problems.length > 0 ? problems.join('\n') : 'Every target was met.'}`);
process.exitCode = problems.length > 0 ? 1 : 0;
