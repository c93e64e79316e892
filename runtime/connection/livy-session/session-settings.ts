import { posix } from 'node:path';
import { sessionFields, type SessionFields } from '../../livy/session-fields.js';
import type { SettingValues } from '../../session/payloads.js';
import type { ConnectOptions } from './connect-options.js';

export const CATALOG = 'spark.sql.catalogImplementation';
export const WAREHOUSE = 'spark.sql.warehouse.dir';

/** What sessions and batch jobs both get unless the user says otherwise. */
export const SPARK_DEFAULTS = {
  'spark.sql.session.timeZone': 'UTC',
  // Without it, one upload that changes makes every later job in the session fail.
  'spark.files.overwrite': 'true',
  // Generated SQL nests deeply, and Spark resolves about one level in each pass.
  'spark.sql.analyzer.maxIterations': '2000',
};

/** Settings that Spark and Livy add to, so that they differ from what was asked for. */
const EXTENDED =
  /^spark\.(jars|files|archives|submit\.pyFiles|yarn\.(dist\..*|tags)|.*\.extra(JavaOptions|ClassPath))$/;

/** The user's options as Livy's fields. */
export function requestedFields(options: ConnectOptions): SessionFields {
  const { hive } = options;
  const conf: Record<string, string> =
    hive === undefined ? {} : { [CATALOG]: hive ? 'hive' : 'in-memory' };
  return sessionFields(options, { conf });
}

/** The requested settings whose real values can be compared with what was asked for. */
export function checkableSettings({ conf }: SessionFields): string[] {
  return Object.keys(conf).filter(key => key.startsWith('spark.') && !EXTENDED.test(key));
}

/** Spark makes the warehouse's path into a full URI. */
function isAsAsked(key: string, asked: string | undefined, value: string | null): boolean {
  if (key !== WAREHOUSE || asked === undefined || value === null) return value === asked;
  const pathOf = (text: string): string =>
    posix.join('/', text.replace(/^[a-z][a-z\d+.-]+:/i, ''), '/');
  return pathOf(value).endsWith(pathOf(asked)) || pathOf(value).endsWith(pathOf(encodeURI(asked)));
}

/** A sentence on each setting that the session does not have as it was asked for. */
export function overruled({ conf }: SessionFields, actual: SettingValues): string[] {
  return Object.entries(actual)
    .filter(([key, value]) => !isAsAsked(key, conf[key], value))
    .map(([key, value]) => {
      if (key === CATALOG) {
        const asked = conf[key] === 'hive';
        return `Hive support is ${asked ? 'off' : 'on'}, despite \`hive: ${String(asked)}\`; Livy decides that with livy.repl.enable-hive-context.`;
      }
      return `${key} is ${value === null ? 'not set' : `"${value}"`}, not "${conf[key] ?? ''}".`;
    });
}
