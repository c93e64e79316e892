import { createHash } from 'node:crypto';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { stableName, withoutSuffix } from './application-name.js';
import { Application, hasEnded } from './application.js';
import { list } from './list-applications.js';
import type { LivyClient } from './livy-client.js';
import type { ApplicationInfo, Collection } from './servers/server-kind.js';

const ID = /^(\d{1,9}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/i;

/** Its id if that is a number, and otherwise a number made from the id. */
export function numberOf({ id }: ApplicationInfo): number {
  if (/^\d+$/.test(String(id))) return Number(id);
  return createHash('sha256').update(String(id)).digest().readUIntBE(0, 6);
}

/** Finds a batch job or a session by its id or its `numberOf`, or else the newest of this name. */
export async function findApplication(
  client: LivyClient,
  collection: Collection,
  idOrName: number | string,
  signal: AbortSignal | undefined,
): Promise<Application> {
  const wanted = String(idOrName);
  // The list of such a server is long, and slow to show what is new.
  const isId = client.kind.key === 'id' && ID.test(wanted);
  const direct = isId ? await Application.at(client, collection, wanted, signal) : undefined;
  if (direct) return direct;

  const all = await list(client, collection, signal);
  const named = all.filter(
    ({ name }) => name && (name === wanted || withoutSuffix(name) === stableName(wanted)),
  );
  // The newest session of a name may be a spare one that was deleted.
  const live = collection === 'sessions' ? named.filter(info => !hasEnded(info)) : [];
  const found =
    all.find(info => [String(info.id), String(numberOf(info))].includes(wanted)) ??
    live.at(-1) ??
    named.at(-1);
  if (found) return Application.of(client, collection, found, signal);
  throw new TypesparkError(
    'JOB_NOT_FOUND',
    `${client.address} has no ${collection === 'batches' ? 'job' : 'session'} ` +
      `${JSON.stringify(idOrName)}. Livy forgets one that is killed at once, and one that has ` +
      'ended after ten minutes. `typespark jobs` lists those that it knows.',
  );
}
