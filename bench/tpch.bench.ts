import { prepareTpch, sameAnswer } from '../examples/tpch/prepare.js';
import * as queries from '../examples/tpch/queries.js';
import { referenceSql } from '../examples/tpch/reference-sql.js';
import { pythonTool } from '../test/support/python-tools.js';
import type { Bench } from './support/bench.js';
import { compare } from './support/compare.js';
import { geometricMean } from './support/statistics.js';
import { report } from './support/target.js';

export const bench: Bench = async ({ spark, scale, folder }) => {
  const tables = await prepareTpch(spark, {
    generator: await pythonTool('tpchgen-cli'),
    folder,
    scale,
  });
  const ratios: number[] = [];
  for (const name of Object.keys(referenceSql) as (keyof typeof referenceSql)[]) {
    // Both are built once, so that neither side's time includes asking Spark for a schema.
    const [query, sql] = [queries[name](tables), spark.sql<object>(referenceSql[name])];
    const seconds = await compare(
      `TPC-H ${name}, scale ${scale}`,
      { typespark: () => query.toArray(), sql: () => sql.toArray() },
      { warmUps: 2, rounds: 5, same: sameAnswer },
    );
    ratios.push(seconds.typespark / seconds.sql);
    report('time against SQL', seconds.typespark / seconds.sql);
  }
  console.log('\nTPC-H, all 22 queries');
  report('geometric mean of time against SQL', geometricMean(ratios), { atMost: 1.1, aim: 1 });
  report('worst time against SQL', Math.max(...ratios), { atMost: 1.5 });
};
