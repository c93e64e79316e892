import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ConnectOptions, Spark } from 'typespark';
import { scratchFolder } from './scratch.js';
import { target } from './shared-spark.js';

let connection: Promise<Spark> | undefined;

/** Delta, an Iceberg catalog called `ice`, Avro and PostgreSQL's driver. */
export async function lakehouseOptions(server: string, warehouse: string): Promise<ConnectOptions> {
  const { mavenJars } = await import('./cluster/maven-jars.js');
  const { deltaJars } = await import('../../runtime/local/install/delta-jars.js');
  const folder = await mavenJars('lakehouse');
  const jars = readdirSync(folder).map(name => join(folder, name));
  // Through a URL it is the cluster that has Delta.
  const delta = /^https?:/.test(server) ? await deltaJars(process.env) : { jars: [] };
  return {
    delta: true,
    jars: [...jars, ...('jars' in delta ? delta.jars : [])],
    config: {
      'spark.sql.warehouse.dir': join(warehouse, 'own'),
      'spark.sql.catalog.ice': 'org.apache.iceberg.spark.SparkCatalog',
      'spark.sql.catalog.ice.type': 'hadoop',
      'spark.sql.catalog.ice.cache-enabled': false,
      'spark.sql.catalog.ice.warehouse': join(warehouse, 'ice'),
      'spark.sql.shuffle.partitions': 2,
      'spark.databricks.delta.snapshotPartitions': 1,
    },
  };
}

/** The session for tests of tables and databases. The shared one stays plain, as most users' is. */
export function deltaSpark(): Promise<Spark> {
  const name = process.env.TEST_SESSION;
  connection ??= import('typespark').then(async ({ Spark }) => {
    const warehouse = name === undefined ? scratchFolder() : join(tmpdir(), `typespark-${name}`);
    const options = { ...(await lakehouseOptions(target, warehouse)), reuse: name !== undefined };
    return Spark.connect(target, `${name ?? 'typespark tests'} lakehouse`, options);
  });
  return connection;
}

export async function closeDeltaSpark(): Promise<void> {
  const closing = connection;
  connection = undefined;
  await (await closing)?.close();
}
