import { build } from 'esbuild';
import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ConnectOptions } from '../connection/livy-session/connect-options.js';
import { UsageError } from './command.js';

/** The default export of a module in JavaScript or TypeScript, or what that function gives. */
export async function loadOptions(file: string): Promise<ConnectOptions> {
  const path = resolve(file);
  if (!existsSync(path)) throw new UsageError(`Cannot read --options: there is no ${path}.`);
  let options: unknown;
  try {
    const { default: exported } = await (/\.[cm]?ts$/.test(path) ? importTypeScript : importFile)(
      path,
    );
    options = await (typeof exported === 'function' ? (exported as () => unknown)() : exported);
  } catch (error) {
    throw new UsageError(
      `Cannot load --options: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
  if (typeof options === 'object' && options !== null) return options;
  throw new UsageError(`${file} must have the options of Spark.connect as its default export.`);
}

function importFile(path: string): Promise<{ default?: unknown }> {
  return import(pathToFileURL(path).href) as Promise<{ default?: unknown }>;
}

/** It is compiled to a file beside it, from where Node finds the same packages. */
async function importTypeScript(path: string): Promise<{ default?: unknown }> {
  const outfile = join(dirname(path), `.typespark-options-${randomUUID()}.mjs`);
  try {
    await build({
      entryPoints: [path],
      outfile,
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      logLevel: 'silent',
    });
    return await importFile(outfile);
  } finally {
    rmSync(outfile, { force: true });
  }
}
