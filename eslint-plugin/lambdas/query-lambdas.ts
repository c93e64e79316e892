import type { TypedFile } from '../program/typed-file.js';
import { analyzedLambdas, type AnalyzedLambda } from './analyzed-lambda.js';
import { obstaclesOf } from './obstacles.js';
import { writesOf } from './outside-writes.js';

/** The lambdas that are translated, which is all but those of `forEach`. */
export function queryLambdas(file: TypedFile): AnalyzedLambda[] {
  return analyzedLambdas(file).filter(({ role }) => role !== 'forEach');
}

/** Whether a query lambda will not run at all, so that where it would have run is beside the point. */
export function isRefused(lambda: AnalyzedLambda): boolean {
  return obstaclesOf(lambda).length > 0 || writesOf(lambda).length > 0;
}
