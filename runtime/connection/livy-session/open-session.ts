import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { stableName, uniqueName } from '../../livy/application-name.js';
import { Application } from '../../livy/application.js';
import { checkRequest } from '../../livy/check-request.js';
import { createApplication, type Creation } from '../../livy/create-application.js';
import { explainLog } from '../../livy/explain-log.js';
import type { LivyClient } from '../../livy/livy-client.js';
import { pacer } from '../../livy/pacer.js';
import { bestEffort } from '../../support/best-effort.js';
import type { ConnectOptions } from './connect-options.js';
import { lifetimeFields } from './lifetime-options.js';
import { requestedFields, SPARK_DEFAULTS } from './session-settings.js';

const HEARTBEAT_TIMEOUT_IN_SECONDS = 300;
const LIVY_DEFAULTS = {
  // This many of the longest replies (see `dispatch.py`) come to half of Livy's RPC limit.
  'livy.rsc.retained-statements': '8',
  // Livy would stop cancelling after 30 s, and an aborted query that plans for longer would run.
  'livy.rsc.job-cancel.timeout': '1d',
};

/** A session on its way to being used. */
export interface Opening {
  /** It is set as soon as there is one, so that a failure can tidy up. */
  application?: Application;
  /** Whether this program started it. */
  isOwn?: boolean;
}

/** Starts a session, or with `reuse` finds the live one of that name, and waits until it is ready. */
export async function openSession(
  client: LivyClient,
  appName: string,
  options: ConnectOptions,
  opening: Opening,
  signal: AbortSignal,
): Promise<Application> {
  const { reuse = false } = options;
  const name = reuse ? stableName(appName) : uniqueName(appName);
  const fields = requestedFields(options);
  // A session that is reused may hold them too, although this program never sends them.
  client.secrets.addSettings(fields.conf);
  const wait = async (application: Application, isOwn: boolean): Promise<Application> => {
    Object.assign(opening, { application, isOwn });
    await untilStarted(application, signal);
    return application;
  };

  const [existing] = reuse ? await liveSessions(client, name, signal) : [];
  if (existing) return wait(existing, false);

  let repeats = 0;
  const creation: Creation = {
    collection: 'sessions',
    request: { name, ...(await lifetimeFields(client, options, signal)), ...fields },
    defaults: {
      fields: {
        kind: 'pyspark',
        heartbeatTimeoutInSecond: reuse ? undefined : HEARTBEAT_TIMEOUT_IN_SECONDS,
      },
      conf: { ...SPARK_DEFAULTS, ...LIVY_DEFAULTS },
    },
    shared: reuse,
    onRepeat: () => repeats++,
  };
  const assumed = client.kind;
  checkRequest(assumed, creation.request);
  const created = await createApplication(client, creation, signal);
  if (client.kind.allowedSettings !== assumed.allowedSettings) {
    // Only its reply showed that this server would fail to launch with our settings.
    opening.application = created;
    await created.delete(signal);
    return openSession(client, appName, options, opening, signal);
  }
  try {
    await wait(created, true);
  } catch (error) {
    if (repeats > 0 && !reuse) await bestEffort(limited => deleteAll(client, name, limited));
    throw error;
  }
  if (client.kind.key === 'name' || (!reuse && repeats === 0)) return created;

  const kept = await keepOldest(created, name, repeats > 0, signal);
  return kept === created ? created : wait(kept, !reuse);
}

/**
 * For a server that lets names repeat. Once a session has started, any twin is listed too, and all who
 * made one agree to keep the oldest. Each deletes its own: every other one, if it asked more than once.
 */
async function keepOldest(
  created: Application,
  name: string,
  wasRepeated: boolean,
  signal: AbortSignal,
): Promise<Application> {
  const isTwin = ({ info }: Application): boolean => info.id !== created.info.id;
  const [oldest = created, ...younger] = await liveSessions(created.client, name, signal);
  if (wasRepeated) for (const twin of younger.filter(isTwin)) await twin.delete(signal);
  if (!isTwin(oldest)) return created;
  await created.delete(signal);
  return oldest;
}

/** Those of this name that have not ended, oldest first. */
async function liveSessions(
  client: LivyClient,
  name: string,
  signal: AbortSignal,
): Promise<Application[]> {
  const live: Application[] = [];
  for (const session of await Application.named(client, 'sessions', name, signal)) {
    if (client.kind.key === 'name') {
      // One that has ended would keep the name from its successor.
      if (session.isLive) live.push(session);
      else await session.delete(signal);
    } else if (session.isLive && (await isStillLive(session, signal))) live.push(session);
  }
  return live;
}

/** A list may be out of date. */
async function isStillLive(session: Application, signal: AbortSignal): Promise<boolean> {
  return (await session.refresh(signal)) && session.isLive;
}

async function deleteAll(client: LivyClient, name: string, signal: AbortSignal): Promise<void> {
  for (const session of await liveSessions(client, name, signal)) await session.delete(signal);
}

/** Waits through every state, known or not, until the session can take statements or time is up. */
async function untilStarted(session: Application, signal: AbortSignal): Promise<void> {
  const pause = pacer(session.client.kind.paces.start, signal);
  while (!['idle', 'busy'].includes(session.state)) {
    if (session.hasEnded) throw await startFailure(session, 'ended while it was starting');
    await pause();
    if (!(await session.refresh(signal))) {
      throw await startFailure(session, 'was deleted while it was starting');
    }
  }
}

async function startFailure(session: Application, what: string): Promise<TypesparkError> {
  const log = await session.finalLog();
  return new TypesparkError(
    'SESSION_START_FAILED',
    `Session ${session.info.id} on ${session.client.address} ${what}.\n${explainLog(log)}`,
  );
}
