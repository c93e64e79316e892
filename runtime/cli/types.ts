import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { changedLines, differs, hasDrifted } from '../../codegen/row-types/drift.js';
import { BANNER, rowTypesModule } from '../../codegen/row-types/row-types-module.js';
import { connect } from '../connection/livy-session/connect.js';
import { FILE_FORMATS } from '../session/file-format.js';
import { UsageError, type Command } from './command.js';
import { rowSources } from './row-sources.js';
import { connectOptions, serverFlags, serverUsage, targetFor } from './server-flags.js';

const FLAGS = {
  ...serverFlags,
  table: { type: 'string', multiple: true },
  database: { type: 'string', multiple: true },
  format: { type: 'string' },
  option: { type: 'string', multiple: true },
  out: { type: 'string' },
  check: { type: 'boolean' },
  naming: { type: 'string' },
  hive: { type: 'boolean' },
  config: { type: 'string', multiple: true },
  session: { type: 'string' },
  master: { type: 'string' },
} as const;

export const command: Command = {
  summary: 'Write TypeScript row types and schemas for tables and files.',
  usage: `Usage: typespark types [PATH...] [--table NAME]... [--database NAME]... [options]

A PATH is a file, a folder or a glob. Put \`Order=\` before a path or a table to name its type.

  --table NAME     A table or view.
  --database NAME  Every table and view of a database.
  --out FILE       The module to write. The default is standard output.
  --check          Write nothing, and exit with 1 if the data no longer matches --out.
  --format FORMAT  ${FILE_FORMATS.join(', ')}. The default goes by the files' extension.
  --option K=V     An option for reading the files, such as dateFormat=d/M/yyyy.
  --naming NAMING  snake_case (the default) or preserve, as in Spark.connect.
  --hive           Look for tables in the Hive metastore.
  --config K=V     A Spark setting.
  --session NAME   Use the Livy session of this name, and leave it running.
  --master MASTER  Use the built-in server with this master, as is the default without a URL.
${serverUsage}`,

  async run(args) {
    const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
    const { table: tables = [], database: databases = [], out, check, session } = values;
    if (tables.length + databases.length + positionals.length === 0) {
      throw new UsageError('Give a path, a --table or a --database.');
    }
    if (check && out === undefined) throw new UsageError('--check needs the --out to check.');
    const committed = out === undefined ? undefined : readGenerated(out);
    const subjects = {
      tables,
      databases,
      paths: positionals,
      format: oneOf('--format', values.format, FILE_FORMATS),
      options: pairs('--option', values.option),
    };

    const target = targetFor(values);
    const options = await connectOptions(values);
    const driver = await connect(target, session ?? 'typespark types', {
      ...options,
      naming:
        oneOf('--naming', values.naming, ['snake_case', 'preserve'] as const) ?? options.naming,
      config: { ...options.config, ...pairs('--config', values.config) },
      hive: values.hive ?? options.hive,
      reuse: session !== undefined,
    });
    const sources = await rowSources(driver, subjects).finally(() => driver.close());
    const current = rowTypesModule(sources, driver.naming);

    if (out === undefined) process.stdout.write(current);
    else if (check) return reportDrift(out, committed, current);
    else if (committed === undefined || differs(committed, current)) {
      mkdirSync(dirname(out), { recursive: true });
      writeFileSync(out, current);
    }
    return 0;
  },
};

/** The module that an earlier run wrote, if there is one. Any other file is not ours to replace. */
function readGenerated(file: string): string | undefined {
  if (!existsSync(file)) return undefined;
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new UsageError(`Cannot read --out: ${(error as Error).message}`);
  }
  if (text.trim() === '' || text.includes(BANNER)) return text;
  throw new UsageError(`${file} was not written by \`typespark types\`. Choose another --out.`);
}

function reportDrift(file: string, committed: string | undefined, current: string): number {
  if (committed !== undefined && !hasDrifted(committed, current)) return 0;
  const state = committed === undefined ? 'does not exist' : 'no longer matches the data';
  const changes = committed === undefined ? [] : changedLines(committed, current);
  console.error([`${file} ${state}. Run this again without --check.`, ...changes].join('\n'));
  return 1;
}

function oneOf<Choice extends string>(
  flag: string,
  given: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find(each => each === given);
  if (choice !== given) throw new UsageError(`${flag} takes one of ${choices.join(', ')}.`);
  return choice;
}

function pairs(flag: string, given: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    given.map(pair => {
      const [name, ...value] = pair.split('=');
      if (!name || value.length === 0) throw new UsageError(`${flag} takes NAME=VALUE.`);
      return [name, value.join('=')];
    }),
  );
}
