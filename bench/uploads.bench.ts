import { Spark } from 'typespark';
import { findApplication } from '../runtime/livy/find-application.js';
import { LivyClient } from '../runtime/livy/livy-client.js';
import { livyProxy } from '../test/support/livy-proxy.js';
import type { Bench } from './support/bench.js';
import { compare, type Side } from './support/compare.js';
import { report } from './support/target.js';

/** Pushing rows in statements against `upload-file`, each through a proxy to the same session. */
export const bench: Bench = async ({ url, appName, scale }) => {
  const count = Math.round(100_000 * scale);
  const rows = Array.from({ length: count }, (_, id) => ({ id, x: id / 8, name: `name ${id}` }));
  const { info } = await findApplication(new LivyClient(url), 'sessions', appName, undefined);
  const attach = (proxy: { url: string }): Promise<Spark> =>
    Spark.connect(proxy.url, info.name ?? appName, { reuse: true });

  await using open = await livyProxy(url);
  await using barred = await livyProxy(url, ({ path }, forward) =>
    path.endsWith('/upload-file') ? { status: 404 } : forward(),
  );
  await using withUpload = await attach(open);
  await using without = await attach(barred);

  const pushing = (spark: Spark): Side<unknown> => {
    let pushed = spark.push(rows);
    return {
      run: () => (pushed = spark.push(rows)).explain(),
      answer: () => pushed.sum(row => row.id),
    };
  };
  const seconds = await compare(
    `Pushing ${count} rows of 3 columns`,
    { 'upload-file': pushing(withUpload), statements: pushing(without) },
    { warmUps: 6, rounds: 15 },
  );
  report('time in statements, against upload-file', seconds.statements / seconds['upload-file'], {
    atMost: 2,
  });
};
