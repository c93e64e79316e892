/** What `delta: true` adds to the options of a session. */
import { deltaJars } from '../../local/install/delta-jars.js';
import type { ConnectOptions } from './connect-options.js';

const PACKAGES = 'spark.jars.packages';
const EXTENSIONS = 'spark.sql.extensions';
const EXTENSION = 'io.delta.sql.DeltaSparkSessionExtension';

export function withDeltaSettings(options: ConnectOptions): ConnectOptions {
  const config = {
    'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
    ...options.config,
    [EXTENSIONS]: listWith(options, EXTENSIONS, EXTENSION),
  };
  return { ...options, config };
}

/** With the jars for this machine's Spark, unless the user has named some. */
export async function withDeltaJars(
  options: ConnectOptions,
  signal: AbortSignal,
): Promise<ConnectOptions> {
  const { jars = [], config = {} } = options;
  if ([...jars, config[PACKAGES], config['spark.jars']].join().includes('delta-spark'))
    return options;
  const found = await deltaJars(process.env, signal);
  if ('coordinates' in found) {
    return {
      ...options,
      config: { ...config, [PACKAGES]: listWith(options, PACKAGES, found.coordinates) },
    };
  }
  // `jars` would take the place of this setting.
  const others =
    options.jars ??
    String(config['spark.jars'] ?? '')
      .split(',')
      .filter(Boolean);
  return { ...options, jars: [...others, ...found.jars] };
}

function listWith({ config }: ConnectOptions, key: string, item: string): string {
  const items = String(config?.[key] ?? '')
    .split(',')
    .map(each => each.trim());
  return [...new Set([...items, item])].filter(Boolean).join();
}
