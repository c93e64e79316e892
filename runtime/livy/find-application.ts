import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { stableName, withoutSuffix } from './application-name.js';
import { Application, type Collection } from './application.js';
import { list } from './list-applications.js';
import type { LivyClient } from './livy-client.js';

/** Finds a batch job or a session by its id, or else the newest that was given this name. */
export async function findApplication(
  client: LivyClient,
  collection: Collection,
  idOrName: number | string,
  signal: AbortSignal | undefined,
): Promise<Application> {
  const wanted = String(idOrName);
  const all = await list(client, collection, signal);
  const named = all.filter(
    ({ name }) => name && (name === wanted || withoutSuffix(name) === stableName(wanted)),
  );
  const found =
    all.find(({ id }) => String(id) === wanted) ??
    named.sort((a, b) => Number(a.id) - Number(b.id)).at(-1);
  if (found) return Application.of(client, collection, found, signal);
  throw new TypesparkError(
    'JOB_NOT_FOUND',
    `${client.address} has no ${collection === 'batches' ? 'job' : 'session'} ` +
      `${JSON.stringify(idOrName)}. Livy forgets one that is killed at once, and one that has ` +
      'ended after ten minutes. `typespark jobs` lists those that it knows.',
  );
}
