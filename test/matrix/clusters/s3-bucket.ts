import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder } from '../../../runtime/local/install/cache-folder.js';
import { findPython } from '../../../runtime/local/install/find-python.js';
import {
  environmentStamp,
  pythonEnvironment,
} from '../../../runtime/local/install/python-environment.js';
import { SPARK_3 } from '../../../runtime/local/install/spark-release.js';
import { Daemons } from '../../support/cluster/daemons.js';
import { mavenJars } from '../../support/cluster/maven-jars.js';
import type { Received } from '../../support/http-server.js';
import { livyProxy } from '../../support/livy-proxy.js';
import { scratchFolder } from '../../support/scratch.js';

const DENIED = '<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>';

export type Bucket = Awaited<ReturnType<typeof startBucket>>;

/** The bucket `data` on moto, behind a policy that allows only the keys that start with `prefix`. */
export async function startBucket() {
  const { env } = process;
  const requirements = fileURLToPath(new URL('s3-requirements.txt', import.meta.url));
  const base = await findPython(SPARK_3, env);
  const folder = join(cacheFolder(env), `moto-${environmentStamp(base, requirements)}`);
  const { python } = await pythonEnvironment({ what: 'moto', folder, requirements, base, env });

  const daemons = new Daemons(python, scratchFolder());
  const command = [python, '-m', 'moto.server', '-H', '127.0.0.1', '-p', '0'];
  const sealed = {
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  const moto = await daemons.start(command, { ...env, ...sealed }, /Running on (http:\S+)/);
  await fetch(`${moto}/data`, { method: 'PUT' });

  const policy = await livyProxy(moto, async (request, forward) => {
    if (!keysOf(request).every(key => key.startsWith(bucket.prefix)))
      return { status: 403, body: DENIED };
    const source = request.headers['x-amz-copy-source'];
    if (source) bucket.copied.push(decodeURIComponent(String(source)));
    if (source) await bucket.onCopy?.();
    const reply = await forward();
    // The size of an object comes in this header, with no body.
    const length =
      request.method === 'HEAD' ? await lengthOf(moto + request.path) : reply.body.length;
    return { ...reply, headers: { ...reply.headers, 'content-length': String(length) } };
  });

  const jars = await mavenJars('s3');
  const bucket = {
    prefix: '',
    /** The source of each copy that was made. */
    copied: [] as string[],
    onCopy: undefined as (() => Promise<unknown>) | undefined,
    env: sealed,
    options: {
      jars: readdirSync(jars).map(jar => join(jars, jar)),
      config: {
        'spark.hadoop.fs.s3a.endpoint': policy.url,
        'spark.hadoop.fs.s3a.endpoint.region': 'us-east-1',
        'spark.hadoop.fs.s3a.path.style.access': true,
        'spark.hadoop.fs.s3a.aws.credentials.provider':
          'org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider',
        'spark.hadoop.fs.s3a.access.key': 'test',
        'spark.hadoop.fs.s3a.secret.key': 'test',
        'spark.sql.warehouse.dir': 's3a://data/warehouse',
      },
    },
    async keys(): Promise<string[]> {
      const listing = await (await fetch(`${moto}/data?list-type=2`)).text();
      return [...listing.matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => key);
    },
    put: (key: string) =>
      fetch(`${moto}/data/${key}`, { method: 'PUT', headers: { authorization: 'AWS test:test' } }),
    async close() {
      await policy[Symbol.asyncDispose]();
      await daemons.stop();
    },
  };
  return bucket;
}

/** The keys that a request reads, writes, lists under or deletes. */
function keysOf({ path, body }: Received): string[] {
  const { pathname, searchParams } = new URL(path, 'http://s3');
  if (searchParams.has('delete'))
    return [...String(body).matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => key);
  return [searchParams.get('prefix') ?? decodeURIComponent(pathname.slice('/data/'.length))];
}

async function lengthOf(url: string): Promise<number> {
  const { headers } = await fetch(url, {
    method: 'HEAD',
    headers: { authorization: 'AWS test:test' },
  });
  return Number(headers.get('content-length'));
}
