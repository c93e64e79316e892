import type { Spark } from 'typespark';
import { withUsualJvm } from './quick-jvm.js';

/** The server that the Spark tests run against. */
export const target = process.env.LIVY_URL ?? 'local[2]';

let connection: Promise<Spark> | undefined;

/**
 * The one session that tests share, because starting one takes 20 seconds. With `LIVY_URL`, setting
 * `TEST_SESSION` to a name keeps it warm from one run to the next.
 */
export function sharedSpark(): Promise<Spark> {
  const name = process.env.TEST_SESSION;
  connection ??= import('typespark').then(({ Spark }) =>
    withUsualJvm(() =>
      Spark.connect(target, name ?? 'typespark tests', { reuse: name !== undefined }),
    ),
  );
  return connection;
}

export async function closeSharedSpark(): Promise<void> {
  await (await connection)?.close();
}
