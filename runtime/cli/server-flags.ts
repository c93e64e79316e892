import { readFileSync } from 'node:fs';
import type { ConnectOptions } from '../connection/livy-session/connect-options.js';
import { SparkMaster } from '../connection/livy-session/spark-master.js';
import type { Application } from '../livy/application.js';
import { findApplication } from '../livy/find-application.js';
import { LivyClient } from '../livy/livy-client.js';
import { UsageError } from './command.js';
import { loadOptions } from './load-options.js';

/** For `parseArgs`: the flags of every command that talks to a server. */
export const serverFlags = {
  url: { type: 'string' },
  header: { type: 'string', multiple: true },
  ca: { type: 'string' },
  options: { type: 'string' },
} as const;

export const serverUsage = `  --url URL        The Livy server. The default is LIVY_URL.
  --header 'N: V'  A header for every request. It can be repeated.
  --ca FILE        Certificates in PEM to trust.
  --options FILE   A module whose default export is the options of Spark.connect.

Credentials in the URL mean basic auth, and LIVY_TOKEN is sent as a bearer token.`;

interface ServerValues {
  readonly url?: string | undefined;
  readonly header?: readonly string[] | undefined;
  readonly ca?: string | undefined;
  readonly options?: string | undefined;
}

/** What to connect to, for a command that can also start the built-in server. */
export function targetFor(values: ServerValues & { readonly master?: string | undefined }): string {
  if (values.master && values.url) throw new UsageError('Give --url or --master, not both.');
  return values.master ?? serverUrl(values) ?? SparkMaster.local();
}

function serverUrl({ url }: ServerValues): string | undefined {
  return [url, process.env.LIVY_URL].find(Boolean);
}

/** Those of `--options`, under any flags. `LIVY_TOKEN` counts only if they have no way to sign in. */
export async function connectOptions(values: ServerValues): Promise<ConnectOptions> {
  const { header = [], ca } = values;
  const loaded = values.options === undefined ? {} : await loadOptions(values.options);
  const token = loaded.signRequest ? undefined : process.env.LIVY_TOKEN;
  return {
    ...loaded,
    auth: loaded.auth ?? (token ? { token } : undefined),
    headers: { ...loaded.headers, ...Object.fromEntries(header.map(parseHeader)) },
    ca: ca === undefined ? loaded.ca : readCertificates(ca),
  };
}

export async function clientFor(values: ServerValues): Promise<LivyClient> {
  const url = serverUrl(values);
  if (!url) throw new UsageError('Name the Livy server with --url or LIVY_URL.');
  return new LivyClient(url, await connectOptions(values));
}

/** The job, or with `--session` the session, that the one positional argument names. */
export async function namedApplication(
  values: ServerValues & { readonly session?: boolean | undefined },
  [idOrName, ...extra]: readonly string[],
): Promise<Application> {
  if (idOrName === undefined || extra.length > 0) throw new UsageError('Give one id or name.');
  const collection = values.session ? 'sessions' : 'batches';
  return findApplication(await clientFor(values), collection, idOrName, undefined);
}

function parseHeader(header: string): [string, string] {
  const [, name, value] = /^([^:\s]+):(.*)$/.exec(header) ?? [];
  if (!name || value === undefined) throw new UsageError("--header takes 'Name: value'.");
  return [name, value.trim()];
}

function readCertificates(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new UsageError(`Cannot read --ca: ${(error as Error).message}`);
  }
}
