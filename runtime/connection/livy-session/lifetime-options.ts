import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { LivyClient } from '../../livy/livy-client.js';
import { millisecondsIn } from '../../livy/parse-duration.js';
import { warn } from '../../support/warn.js';
import type { ConnectOptions } from './connect-options.js';

/** The milliseconds of `ttl` or `idleTimeout`, which are endless if it is not set. */
export function timeLimit(options: ConnectOptions, option: 'ttl' | 'idleTimeout'): number {
  // Livy also takes a number, of milliseconds.
  const time = options[option] as string | number | undefined;
  const milliseconds = time === undefined ? Infinity : millisecondsIn(String(time));
  if (milliseconds !== undefined) return milliseconds;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `\`${option}\` is ${JSON.stringify(time)}. Give a time such as '90s', '30m' or '8h'.`,
  );
}

/** The options that end a session, in the fields that this server has for them. */
export async function lifetimeFields(
  client: LivyClient,
  options: ConnectOptions,
  signal: AbortSignal,
): Promise<Record<string, unknown>> {
  const { heartbeatTimeoutInSecond, idleTimeout, ttl, reuse } = options;
  // A server that lacks the field would never refuse a bad time.
  timeLimit(options, 'idleTimeout');
  const fields = heartbeatTimeoutInSecond === undefined ? {} : { heartbeatTimeoutInSecond };
  if (idleTimeout === undefined && ttl === undefined) return fields;
  const version = await client.version(signal);
  const { name, idleField } = client.kind;
  if (idleField === 'idleTimeout') return { ...fields, idleTimeout, ttl };

  const server = version ? `${name} ${version}` : name;
  if (ttl !== undefined && reuse) {
    warn(`${server} has no \`ttl\`, so it holds only while this program is connected.`);
  }
  if (idleField) return { ...fields, [idleField]: idleTimeout };
  if (idleTimeout !== undefined) warn(`${server} has no \`idleTimeout\`. Its own applies.`);
  return fields;
}
