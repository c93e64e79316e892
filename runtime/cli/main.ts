#!/usr/bin/env node
import { createRequire } from 'node:module';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { UsageError, type Command } from './command.js';

const EXIT = { success: 0, failure: 1, misuse: 2 };

/** Loaded on demand, so that no command waits for the imports of another. */
const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ['serve', () => import('./serve.js')],
  ['types', () => import('./types.js')],
  ['doctor', () => import('./doctor.js')],
  ['jobs', () => import('./jobs.js')],
  ['logs', () => import('./logs.js')],
  ['kill', () => import('./kill.js')],
]);

async function main([name = '', ...args]: string[]): Promise<number> {
  const load = COMMANDS.get(name);
  if (load) return run((await load()).command, args);
  if (name === 'help' && args.length > 0) return main([...args, '--help']);
  if (name === 'help' || isHelp(name)) return print(await overview());
  if (name === '--version' || name === '-v') return print(version());
  complain(`${name === '' ? '' : `Unknown command: ${name}\n\n`}${await overview()}`);
  return EXIT.misuse;
}

async function run(command: Command, args: string[]): Promise<number> {
  if (args.some(isHelp)) return print(`${command.summary}\n\n${command.usage}`);
  try {
    return await command.run(args);
  } catch (error) {
    if (isMisuse(error)) {
      complain(`${error.message}\n\n${command.usage}`);
      return EXIT.misuse;
    }
    if (error instanceof TypesparkError) complain(error.message);
    else console.error(error);
    return EXIT.failure;
  }
}

function isHelp(argument: string): boolean {
  return argument === '--help' || argument === '-h';
}

function isMisuse(error: unknown): error is Error {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return error instanceof UsageError || /^(ERR_PARSE_ARGS_|INVALID_ARGUMENT$)/.test(code);
}

async function overview(): Promise<string> {
  const lines = [...COMMANDS].map(
    async ([name, load]) => `  ${name.padEnd(8)}${(await load()).command.summary}`,
  );
  return [
    'Usage: typespark <command> [options]\n',
    ...(await Promise.all(lines)),
    '\n`typespark <command> --help` describes one, and `typespark --version` gives the version.',
    'Exit codes: 0 for success, 1 for failure, 2 for a wrong command line.',
  ].join('\n');
}

function version(): string {
  return (createRequire(import.meta.url)('typespark/package.json') as { version: string }).version;
}

function print(text: string): number {
  console.log(text);
  return EXIT.success;
}

/** A complaint may quote an argument, and that may be a URL which was meant for `--url`. */
function complain(text: string): void {
  console.error(text.replace(/(https?:\/\/)\S*@/gi, '$1***@'));
}

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

process.exitCode = await main(process.argv.slice(2));
