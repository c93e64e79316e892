import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { stableName, uniqueName } from '../../livy/application-name.js';
import { Application } from '../../livy/application.js';
import { createApplication } from '../../livy/create-application.js';
import { explainLog } from '../../livy/explain-log.js';
import type { LivyClient } from '../../livy/livy-client.js';
import { LEISURELY, pacer } from '../../livy/pacer.js';
import type { ConnectOptions } from './connect-options.js';
import { requestedFields, SPARK_DEFAULTS } from './session-settings.js';

const HEARTBEAT_TIMEOUT_IN_SECONDS = 300;
const LIVY_DEFAULTS = {
  // This many of the longest replies (see `dispatch.py`) come to half of Livy's RPC limit.
  'livy.rsc.retained-statements': '8',
  // Livy would stop cancelling after 30 s, and an aborted query that plans for longer would run.
  'livy.rsc.job-cancel.timeout': '1d',
};

/** Starts a session, or with `reuse` finds the live one of that name. It may not be ready yet. */
export async function openSession(
  client: LivyClient,
  appName: string,
  options: ConnectOptions,
  signal: AbortSignal,
): Promise<Application> {
  const { reuse = false, heartbeatTimeoutInSecond, idleTimeout, ttl } = options;
  const name = reuse ? stableName(appName) : uniqueName(appName);
  const fields = requestedFields(options);
  // A session that is reused may hold them too, although this program never sends them.
  client.secrets.addSettings(fields.conf);
  const existing = reuse ? await Application.named(client, 'sessions', name, signal) : undefined;
  if (existing && !existing.hasEnded && existing.state !== 'shutting_down') return existing;
  await existing?.delete(signal);

  const request = {
    kind: 'pyspark',
    name,
    idleTimeout,
    ttl,
    ...(heartbeatTimeoutInSecond !== undefined && { heartbeatTimeoutInSecond }),
    ...fields,
  };
  const defaults = {
    fields: reuse ? {} : { heartbeatTimeoutInSecond: HEARTBEAT_TIMEOUT_IN_SECONDS },
    conf: { ...SPARK_DEFAULTS, ...LIVY_DEFAULTS },
  };
  const creation = { collection: 'sessions', request, defaults, shared: reuse } as const;
  return createApplication(client, creation, signal);
}

/** Waits through every state, known or not, until the session can take statements or time is up. */
export async function untilStarted(session: Application, signal: AbortSignal): Promise<void> {
  const pause = pacer({ ...LEISURELY, slowest: 250 }, signal);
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
