import { expect } from 'chai';
import { Spark } from 'typespark';
import { sharedSpark, target } from '../../../support/shared-spark.js';
import { inTimeZone } from '../../../support/time-zone.js';
import { Comparison } from './differences.js';
import { awkwardRows, schema } from './rows.js';
import { generateTerms } from './terms.js';

// docs/architecture.md says how to make a longer run.
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const count = Number(process.env.PROPERTY_COUNT ?? 2000);
const depth = Number(process.env.PROPERTY_DEPTH ?? 2);

const ROWS = 80;

async function expectAgreement(spark: Spark, seed: number, count: number): Promise<void> {
  const pushed = spark.push(awkwardRows(seed, ROWS), { schema });
  const comparison = new Comparison(await pushed.toArray());
  // Spark interprets expressions over a few local rows, and compiles them after a shuffle, which
  // takes longer.
  const sources = [pushed, pushed.repartition(1), pushed];
  const differences = await comparison.run(sources, generateTerms(seed, count, depth));
  expect(differences.join('\n'), `seed ${seed}`).to.equal('');
}

describe('generated lambdas', function () {
  this.timeout(count * 300);
  inTimeZone('America/New_York');

  it('become SQL that gives what Node gives', async () => {
    await expectAgreement(await sharedSpark(), seed, count);
  });

  it('do so in ANSI mode, with the session in another time zone', async () => {
    await using spark = await Spark.connect(target, 'typespark ANSI tests', {
      config: {
        'spark.sql.ansi.enabled': 'true',
        'spark.sql.session.timeZone': 'Australia/Lord_Howe',
      },
    });
    await expectAgreement(spark, seed + 1, count / 2);
  });
});
