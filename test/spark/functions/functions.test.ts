import { expect } from 'chai';
import fc from 'fast-check';
import { sharedSpark } from '../../support/shared-spark.js';
import { Comparison, describeDifference } from './comparison.js';
import { casesOf } from './in-node.js';
import { programs } from './programs.js';
import { generateRows, schema } from './rows.js';

const seed = Number(process.env.PROPERTY_SEED ?? 1);
const count = Number(process.env.FUNCTION_COUNT ?? 500);
/** Shrinking one takes many actions, so it is done only on request, to this many. */
const shrunk = Number(process.env.FUNCTION_SHRINK ?? 0);

describe('generated functions', () => {
  it('give what Node gives, wherever they are cut', async function () {
    this.timeout(120_000 + count * 2000 + shrunk * 120_000);
    const rows = generateRows(seed);
    // Some programs do not compile, so more are made than are needed.
    const made = fc.sample(programs, { seed, numRuns: Math.ceil(count * 1.3) + 10 });
    const cases = casesOf(made, rows).slice(0, count);
    expect(cases.length, 'programs that compile and do not throw').to.equal(count);

    const comparison = new Comparison((await sharedSpark()).push(rows, { schema }), rows);
    const differences = await comparison.differences(cases);
    const { SQL, Node, both } = comparison.places;
    console.log(`      ${both} ran in both SQL and Node, ${SQL} in SQL, and ${Node} in Node`);

    for (const [index, difference] of differences.slice(0, shrunk).entries()) {
      differences[index] = await comparison.shrink(difference);
    }
    if (differences.length > 0) {
      const heading = `${differences.length} of ${count} differ with seed ${seed}.`;
      expect.fail([heading, ...differences.map(describeDifference)].join('\n\n'));
    }
    expect(both / count, 'the share that ran in both').to.be.above(0.2);
  });
});
