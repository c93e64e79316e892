import { memoize } from '../../codegen/support/memoize.js';
import { lambdas, type Lambda } from '../api-calls/lambdas.js';
import type { TypedFile } from '../program/typed-file.js';
import { Definitions } from '../static-snapshot/definitions.js';
import { StaticSnapshot } from '../static-snapshot/static-snapshot.js';

/** A lambda together with what it captures. */
export interface AnalyzedLambda extends Lambda {
  readonly file: TypedFile;
  readonly snapshot: StaticSnapshot;
}

export const analyzedLambdas = memoize((file: TypedFile): AnalyzedLambda[] => {
  const definitions = new Definitions(file);
  return lambdas(file).map(lambda => ({
    ...lambda,
    file,
    snapshot: new StaticSnapshot(lambda.argument, definitions),
  }));
});

/** The lambdas that only compute, which is all but those of `forEach` and `forEachAsync`. */
export function queryLambdas(file: TypedFile): AnalyzedLambda[] {
  return analyzedLambdas(file).filter(({ role }) => role !== 'forEach');
}
