import { readFileSync } from 'node:fs';
import { SparkMaster } from '../connection/livy-session/spark-master.js';
import type { AccessOptions } from '../livy/access-options.js';
import type { Application, Collection } from '../livy/application.js';
import { findApplication } from '../livy/find-application.js';
import { LivyClient } from '../livy/livy-client.js';
import { UsageError } from './command.js';

/** For `parseArgs`: the flags of every command that talks to a server. */
export const serverFlags = {
  url: { type: 'string' },
  header: { type: 'string', multiple: true },
  ca: { type: 'string' },
} as const;

export const serverUsage = `  --url URL        The Livy server. The default is LIVY_URL.
  --header 'N: V'  A header for every request. It can be repeated.
  --ca FILE        Certificates in PEM to trust.

Credentials in the URL mean basic auth, and LIVY_TOKEN is sent as a bearer token.`;

interface ServerValues {
  readonly url?: string | undefined;
  readonly header?: readonly string[] | undefined;
  readonly ca?: string | undefined;
}

/** What to connect to, for a command that can also start the built-in server. */
export function targetFor(values: ServerValues & { readonly master?: string | undefined }): string {
  if (values.master && values.url) throw new UsageError('Give --url or --master, not both.');
  return values.master ?? serverUrl(values) ?? SparkMaster.local();
}

function serverUrl({ url }: ServerValues): string | undefined {
  return [url, process.env.LIVY_URL].find(Boolean);
}

export function accessOptions({ header = [], ca }: ServerValues): AccessOptions {
  const token = process.env.LIVY_TOKEN;
  return {
    auth: token ? { token } : undefined,
    headers: Object.fromEntries(header.map(parseHeader)),
    ca: ca === undefined ? undefined : readCertificates(ca),
  };
}

export function clientFor(values: ServerValues): LivyClient {
  const url = serverUrl(values);
  if (!url) throw new UsageError('Name the Livy server with --url or LIVY_URL.');
  return new LivyClient(url, accessOptions(values));
}

/** The job, or with `--session` the session, that the one positional argument names. */
export function namedApplication(
  values: ServerValues & { readonly session?: boolean | undefined },
  [idOrName, ...extra]: readonly string[],
): Promise<Application> {
  if (idOrName === undefined || extra.length > 0) throw new UsageError('Give one id or name.');
  const collection: Collection = values.session ? 'sessions' : 'batches';
  return findApplication(clientFor(values), collection, idOrName, undefined);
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
