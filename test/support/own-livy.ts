import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { Application } from '../../runtime/livy/application.js';
import { list } from '../../runtime/livy/list-applications.js';
import { LivyClient } from '../../runtime/livy/livy-client.js';
import { runStatement } from '../../runtime/livy/run-statement.js';
import { LivySession } from '../../runtime/livy/session.js';
import { startServer } from '../../runtime/local/server/start-server.js';
import { scratchFolder } from './scratch.js';

let started: Promise<string> | undefined;

/** The URL of `LIVY_URL`'s server, or of a built-in one that ends with the tests. */
export function livyUrl(): Promise<string> {
  return (started ??= process.env.LIVY_URL
    ? Promise.resolve(process.env.LIVY_URL)
    : startServer({ master: 'local[2]', cwd: scratchFolder() }).then(({ url }) => url));
}

/** A name for a session or a job that no other run of the tests has. */
export function freshName(): string {
  return `test_${randomUUID().slice(0, 8)}`;
}

/** The sessions or jobs whose names start like this. */
export async function listed(collection: 'sessions' | 'batches', name: string, url?: string) {
  const all = await list(new LivyClient(url ?? (await livyUrl())), collection, undefined);
  return all.filter(info => info.name?.startsWith(name));
}

async function sessionNamed(name: string, url?: string): Promise<Application> {
  const [info] = await listed('sessions', name, url);
  return Application.of(new LivyClient(url ?? (await livyUrl())), 'sessions', info, undefined);
}

export async function deleteSession(name: string): Promise<void> {
  if ((await listed('sessions', name)).length > 0)
    await (await sessionNamed(name)).delete(undefined);
}

/** Runs Python in a session, past typespark's helper, and gives what it printed. */
export async function python(
  name: string,
  code: string,
  signal?: AbortSignal,
  url?: string,
): Promise<string> {
  const output = await runStatement(new LivySession(await sessionNamed(name, url)), code, {
    signal,
  });
  expect(output.status, output.evalue).to.equal('ok');
  return output.data?.['text/plain'] ?? '';
}

/** Waits for something that is bound to happen, but not at once. */
export async function eventually(condition: () => unknown, what: string): Promise<void> {
  for (const deadline = Date.now() + 60_000; !(await condition()); await setTimeout(100)) {
    if (Date.now() > deadline) expect.fail(`timed out waiting until ${what}`);
  }
}
