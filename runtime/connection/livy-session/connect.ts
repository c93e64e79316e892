import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { namings, type Naming } from '../../../codegen/types/naming.js';
import type { Application } from '../../livy/application.js';
import { checkDuration } from '../../livy/check-duration.js';
import { explainLog } from '../../livy/explain-log.js';
import { startHeartbeat } from '../../livy/heartbeat.js';
import { LivyClient } from '../../livy/livy-client.js';
import { LivySession } from '../../livy/session.js';
import { startServer } from '../../local/server/start-server.js';
import { createListener } from '../../session/progress/create-listener.js';
import type { Listener } from '../../session/progress/spark-event.js';
import { withDeadline } from '../../support/abort.js';
import { bestEffort } from '../../support/best-effort.js';
import { warn } from '../../support/warn.js';
import type { ConnectOptions } from './connect-options.js';
import { withDeltaJars, withDeltaSettings } from './delta.js';
import { timeLimit } from './lifetime-options.js';
import { LivyDriver, type LivyConnection } from './livy-driver.js';
import { openSession, type Opening } from './open-session.js';
import { interruptible } from './process-end.js';
import { checkableSettings, overruled, requestedFields } from './session-settings.js';
import { checkMaster } from './spark-master.js';

const START_TIMEOUT = 600_000;
const START_EVENT_INTERVAL = 250;

type Setup = Pick<LivyConnection, 'appName' | 'naming' | 'listener'> & {
  readonly options: ConnectOptions;
  readonly stopServer?: () => Promise<void>;
};

/** Connects to a Livy server, or starts the built-in one for a master. A failure leaves nothing. */
export function connect(
  target: string,
  appName: string,
  options: ConnectOptions = {},
): Promise<LivyDriver> {
  return interruptible([options.signal], async signal => {
    const listener = createListener(options);
    const setup = { appName: checkName(appName), naming: namingFor(options), listener, options };
    if (/^\s*https?:/i.test(target)) {
      const client = new LivyClient(target, options);
      const needsSettings = options.delta && !client.kind.hasDelta;
      return start(
        client,
        needsSettings ? { ...setup, options: withDeltaSettings(options) } : setup,
        signal,
      );
    }

    const master = checkMaster(target);
    const local = options.delta ? withDeltaSettings(await withDeltaJars(options, signal)) : options;
    const server = await startServer({ master, signal });
    try {
      // The user's credentials and proxy are for some other server.
      const { requestTimeout, retryTimeout = 5000 } = options;
      const client = new LivyClient(server.url, { requestTimeout, retryTimeout });
      const own = { options: { ...local, reuse: false }, stopServer: () => server.close() };
      return await start(client, { ...setup, ...own }, signal);
    } catch (error) {
      await server.close();
      throw error;
    }
  });
}

async function start(client: LivyClient, setup: Setup, outer: AbortSignal): Promise<LivyDriver> {
  const { appName, options, listener } = setup;
  const milliseconds = checkDuration('startTimeout', options.startTimeout ?? START_TIMEOUT);
  const endsAt = performance.now() + timeLimit(options, 'ttl');
  const opening: Opening = {};
  const error = ({ application } = opening): TypesparkError =>
    new TypesparkError(
      'TIMEOUT',
      `The session was not ready within ${milliseconds / 1000} s` +
        `${application ? ` (its state is "${application.state}")` : ''}. Check that the cluster ` +
        `has room for it, or raise \`startTimeout\`.\n${explainLog(application?.lastSeenLog ?? [])}`,
    );
  try {
    return await reportingStart(listener, () =>
      withDeadline({ milliseconds, error, signal: outer }, async signal => {
        const application = await openSession(client, appName, options, opening, signal);
        return attach(application, setup, opening.isOwn ? endsAt : Infinity, signal);
      }),
    );
  } catch (failure) {
    const { application, isOwn } = opening;
    // A shared session stays for the next run, unless it could never serve one.
    const isUseless = failure instanceof TypesparkError && failure.code === 'SESSION_START_FAILED';
    if (application && (!options.reuse || application.hasEnded || (isOwn && isUseless))) {
      await bestEffort(signal => application.delete(signal));
    }
    throw failure;
  }
}

async function attach(
  application: Application,
  { options, stopServer, ...setup }: Setup,
  endsAt: number,
  signal: AbortSignal,
): Promise<LivyDriver> {
  const session = new LivySession(application);
  const fields = requestedFields(options);
  const { secrets } = application.client;
  const shared = options.reuse ?? false;
  const stopHeartbeat = startHeartbeat(session, {
    timeoutInSeconds: options.heartbeatTimeoutInSecond,
    keepActive: options.idleTimeout === undefined,
    endsAt,
  });
  const disconnect: LivyConnection['disconnect'] = async limited => {
    stopHeartbeat();
    if (stopServer) await stopServer();
    else if (!shared) await application.delete(limited);
  };
  const builtIn = stopServer !== undefined;
  const driver = new LivyDriver({ ...setup, session, fields, builtIn, shared, disconnect });
  try {
    const actual = await driver.open(checkableSettings(fields), signal, options);
    secrets.addSettings(actual);
    const differences = overruled(fields, actual);
    if (differences.length > 0) {
      const why = shared ? 'The session was started with other settings' : 'The server overruled';
      warn(secrets.hideIn(`${why}: ${differences.join(' ')}`));
    }
    return driver;
  } catch (error) {
    stopHeartbeat();
    throw error;
  }
}

async function reportingStart<T>(listener: Listener, work: () => Promise<T>): Promise<T> {
  const started = performance.now();
  const report = (state: 'starting' | 'ready' | 'failed'): void =>
    listener({ kind: 'session', state, milliseconds: performance.now() - started });
  report('starting');
  const ticker = setInterval(report, START_EVENT_INTERVAL, 'starting');
  try {
    const result = await work();
    report('ready');
    return result;
  } catch (error) {
    report('failed');
    throw error;
  } finally {
    clearInterval(ticker);
  }
}

function checkName(appName: unknown): string {
  if (typeof appName === 'string' && appName !== '') return appName;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    "Give the application a name, as in Spark.connect(target, 'Orders').",
  );
}

function namingFor({ naming = 'snake_case' }: ConnectOptions): Naming {
  if (typeof naming !== 'string') return naming;
  if (Object.hasOwn(namings, naming)) return namings[naming];
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `\`naming\` is "${naming}". Use 'snake_case', 'preserve', or { toProperty, toColumn }.`,
  );
}
