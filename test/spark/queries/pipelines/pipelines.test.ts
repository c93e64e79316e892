import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import type { Spark } from 'typespark';
import { Query } from '../../../../runtime/api/query/query.js';
import { expectOnlySql } from '../../../support/only-sql.js';
import { scratchFolder } from '../../../support/scratch.js';
import { sharedSpark } from '../../../support/shared-spark.js';
import { compare, ties, unordered } from './arrays.js';
import { leavesOf, Writer } from './lambdas.js';
import { programOf, running, type Pipeline } from './pipeline.js';
import { dropViews } from './session-steps.js';
import { STEPS } from './steps.js';
import { tables, type Table } from './tables.js';

/** Pipelines are numbered from 0, and the seed and the number decide what each one is. */
const START = Number(process.env.PIPELINE_START ?? 0);
/** A shorter run, such as the replay of a failure, need not meet every method. */
const FULL_RUN = 150;
const RUNS = Number(process.env.PIPELINE_COUNT ?? FULL_RUN);
const MOST_ROWS = 120;
const MOST_COLUMNS = 150;

const steps = fc.array(
  fc.record({
    // Most steps of real queries are these two.
    method: fc.noBias(fc.constantFrom('select', 'select', 'where', ...Object.keys(STEPS))),
    choices: fc.array(fc.noBias(fc.nat(9999)), { minLength: 23, maxLength: 23 }),
  }),
  { minLength: 1, maxLength: 12, size: 'max' },
);

/** Spark works on pushed rows as it plans, and pushes filters into files, so both are sources. */
async function sourceOf(spark: Spark, table: Table, inFile: boolean): Promise<Pipeline> {
  const { rows, schema, type } = table;
  let query = spark.push(rows, { schema });
  if (inFile) {
    const path = join(scratchFolder(), 'rows');
    await query.writeParquet(path);
    query = spark.read.parquet(path, { schema });
  }
  const source = [{ method: 'push', args: [inspect(rows, { depth: 3, breakLength: Infinity })] }];
  return { query, type, expected: unordered(rows), source };
}

/** Leaves out a step that would make the rows too many or too wide, or, most often, none. */
function isUseful({ expected: { entries }, type }: Pipeline, write: Writer): boolean {
  const width = leavesOf({ code: 'r', type }).length;
  const isEmpty = entries.length === 0;
  return entries.length <= MOST_ROWS && width <= MOST_COLUMNS && (!isEmpty || write.below(8) === 0);
}

async function check(pipeline: Pipeline): Promise<void> {
  const program = programOf(pipeline);
  const rows = await running(pipeline, async () => {
    if (!/inNode\(|selectAsync\(/.test(program)) await expectOnlySql(pipeline.query);
    return pipeline.query.toArray();
  });
  const expected = ties(pipeline.expected);
  const actual = expected.map(({ length }) => rows.splice(0, length).sort(compare));
  expect([...actual.flat(), ...rows], program).to.deep.equal(
    expected.flatMap(run => run.toSorted(compare)),
  );
}

/** Replaces fast-check's own report, which would print the generator's input as a page of JSON. */
function report<T>(run: fc.RunDetails<T>): void {
  if (!run.failed) return;
  const { seed, counterexamplePath, errorInstance: error } = run;
  if (counterexamplePath === null || !(error instanceof Error)) {
    expect.fail(fc.defaultReportMessage(run));
  }
  const [number] = counterexamplePath.split(':');
  const replay = `PROPERTY_SEED=${seed} PIPELINE_START=${number} PIPELINE_COUNT=1`;
  error.message = `To replay, set ${replay}\n${error.message}`;
  throw error;
}

describe('generated pipelines', () => {
  after(dropViews);

  it('have a step for every method of a query', () => {
    const internal = ['constructor', 'followedBy', 'reportingWrites'];
    const methods = [...Object.getOwnPropertyNames(Query.prototype), 'createView', 'describe'];
    expect([...Object.keys(STEPS), ...internal]).to.have.members(methods);
  });

  it('give what the same steps give on arrays', async function () {
    this.timeout(this.timeout() + RUNS * 20_000);
    const spark = await sharedSpark();
    const methodsRun = new Set<string>();
    let rowsCompared = 0;

    const inFile = fc.nat(5).map(n => n === 5);
    const property = fc.asyncProperty(tables, tables, inFile, steps, async (a, b, filed, list) => {
      const made = [await sourceOf(spark, b, false), await sourceOf(spark, a, filed)];
      for (const { method, choices } of list) {
        const write = new Writer(choices);
        const next = await STEPS[method](made[made.length - 1], write, made);
        if (isUseful(next, write)) made.push(next);
      }
      const last = made[made.length - 1];
      try {
        await check(last);
      } finally {
        for (const { query } of made) query.unpersist();
      }
      for (const { method } of last.source) methodsRun.add(method);
      rowsCompared += last.expected.entries.length;
    });
    await fc.assert(property, {
      path: String(START),
      numRuns: RUNS,
      // Shrinking takes hundreds of tries at a second each, so it is done only on request.
      endOnFailure: !process.env.PIPELINE_SHRINK,
      reporter: report,
    });

    if (RUNS < FULL_RUN) return;
    expect([...methodsRun]).to.include.members(Object.keys(STEPS));
    expect(rowsCompared).to.be.above(RUNS * 3);
  });
});
