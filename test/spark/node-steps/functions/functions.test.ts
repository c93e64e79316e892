import { expect } from 'chai';
import fc from 'fast-check';
import _ from 'lodash';
import type { Spark } from 'typespark';
import { sharedSpark } from '../../../support/shared-spark.js';
import { withSettings } from '../../../support/spark-settings.js';
import { Comparison, describeDifference } from './comparison.js';
import { casesOf } from './in-node.js';
import type { Place } from './on-spark.js';
import { programs } from './programs.js';
import { generateRows, schema } from './rows.js';

// docs/architecture.md says how to make a longer run.
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const count = Number(process.env.FUNCTION_COUNT ?? 500);
/** Shrinking takes many actions, so only this many of a round's differences are shrunk. */
const shrunk = Number(process.env.FUNCTION_SHRINK ?? 0);

/** Each round has rows of its own. */
const PER_ROUND = 500;

/** For so few rows, compiling the SQL to Java takes longer than all the rest. */
const INTERPRETED = {
  'spark.sql.codegen.wholeStage': 'false',
  'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
};

async function runRound(spark: Spark, seed: number, size: number) {
  const rows = generateRows(seed);
  // About one program in ten does not compile, so more are made than are needed.
  const made = fc.sample(programs, { seed, numRuns: Math.ceil(size * 1.2) + 10 });
  const cases = casesOf(made, rows).slice(0, size);
  expect(cases.length, 'programs that compile and do not throw').to.equal(size);

  const comparison = new Comparison(spark.push(rows, { schema }), rows);
  const differences = await comparison.differences(cases);
  const places = [...comparison.places];
  for (const [index, difference] of differences.slice(0, shrunk).entries()) {
    differences[index] = await comparison.shrink(difference);
  }
  return { places, failures: differences.map(describeDifference) };
}

describe('generated functions', () => {
  it('give what Node gives, wherever they are cut', async function () {
    this.timeout(120_000 + count * 2000 + shrunk * 120_000);
    const spark = await sharedSpark();
    const places: Place[] = [];
    const failures: string[] = [];
    await withSettings(spark, INTERPRETED, async () => {
      for (let done = 0; done < count; done += PER_ROUND) {
        // A round can be run again by itself, with its seed.
        const roundSeed = seed + done;
        const round = await runRound(spark, roundSeed, Math.min(PER_ROUND, count - done));
        places.push(...round.places);
        failures.push(...round.failures.map(failure => `// Seed ${roundSeed}\n${failure}`));
      }
    });

    const { both = 0, SQL = 0, Node = 0 } = _.countBy(places);
    console.log(`      ${both} had both SQL and Node pieces, ${SQL} only SQL, ${Node} only Node`);
    if (failures.length > 0) {
      expect.fail([`${failures.length} of ${count} differ.`, ...failures].join('\n\n'));
    }
    expect(both / count, 'the share with both SQL and Node pieces').to.be.above(0.2);
  });
});
