import { expect } from 'chai';
import { sharedSpark } from '../support/shared-spark.js';

const ACTIONS = 5000;

// With `LIVY_URL` set to Apache Livy, this meets the races that only a long run finds.
describe('a long session', () => {
  it(`gives each of ${ACTIONS} small actions in a row its own result`, async function () {
    this.timeout(30 * 60_000);
    const spark = await sharedSpark();
    const one = spark.sql<{ n: number }>`values (1) t(n)`;
    for (let i = 0; i < ACTIONS; i++) {
      expect(await one.select(row => row.n * i).toArray()).to.eql([i]);
    }
  });
});
