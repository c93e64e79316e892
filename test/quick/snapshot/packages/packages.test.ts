import { expect } from 'chai';
import { addDays } from 'date-fns';
import Decimal from 'decimal.js';
import _ from 'lodash';
import { DateTime } from 'luxon';
import { captureLambda } from '../../../../runtime/snapshot/capture-lambda.js';
import { closureModule } from '../../../../codegen/node-steps/module/closure-module.js';
import { inTasks, rebuilt, shipped } from '../../../support/rebuilt.js';
import { rejection } from '../../../support/rejection.js';
import { expectOutcomes, logOf, testBuild, testRefusals } from './expectations.js';
import { runProgram } from './run-program.js';

// test/matrix has the other builds.
testBuild({ compiler: 'tsx', type: 'module' });
testBuild({ compiler: 'tsc', type: 'commonjs' });

describe('set-up that cannot be repeated', () => {
  testRefusals({ compiler: 'tsx', type: 'module' });

  it('is refused if it does I/O, which is not done again', async () => {
    const run = await runProgram('io', { compiler: 'tsx', type: 'module' });
    expectOutcomes(run, 3);
    expect(logOf(run)).to.equal('opened\nconfigured\n');
  });

  it('is refused if it differs between two lambdas that share a process', async () => {
    const [first, second] = ['1', '2'].map(code => {
      const fn = captureLambda((day: Date) => addDays(day, 1));
      const { setUps } = fn.variables.get('addDays');
      Object.assign(setUps[0], { statements: { code, inputs: [] } });
      return fn;
    });
    const { message } = await rejection(() => closureModule([first, second]), 'NOT_SHIPPABLE');
    expect(message).to.include('date-fns').and.include('perTask');
  });
});

describe("a package's own code", () => {
  /** A closure that was made from a parameter cannot be made again, so it is copied. */
  const withMemoized = (fn: (n: number) => number, use: (memoized: typeof fn) => void) =>
    use(_.memoize(fn));
  const double = (n: number) => n * 2;

  it('may fill its caches here and on the cluster', () => {
    withMemoized(double, twice => {
      const fn = (n: number) => [twice(n), twice(n), DateTime.utc(2024, n).toFormat('MMM')];
      const here = fn(3);
      expect([3, 4].map(rebuilt(fn))).to.deep.equal([here, [8, 8, 'Apr']]);
    });
  });

  it('is shipped as it is', () => {
    withMemoized(double, twice => {
      expect(shipped((n: number) => twice(n))).to.include(twice.toString());
    });
  });

  it("does not hide the writes of the user's functions in it", async () => {
    let calls = 0;
    const counted = _.memoize((n: number) => (calls++, n));
    await rejection(() => rebuilt((n: number) => counted(n)), 'UNMERGEABLE_WRITE');
    inTasks([[1, 1, 2], [1]], n => void counted(n));
    expect(calls).to.equal(3);
  });

  it('cannot change what an instance already holds', () => {
    const price = new Decimal(2);
    const whole = <T>(value: T) => [value][0]!;
    expect(rebuilt(() => Object.assign(whole(price), { s: -1 }))).to.throw(TypeError);
  });
});
