import type { Settings } from '../../expressions/ir/operand.js';
import type { Preparer, SampleResults } from '../job/node-step.js';
import type { Relation } from '../relation/relation.js';
import type { Cache, CompileCached, SpyPlan } from './plan.js';
import type { ResolvedSource, Source } from './source.js';

/** Everything that compiling a query asks of the world outside. */
export interface Host extends Preparer {
  readonly settings: Settings;
  readonly resolve: (source: Source) => Promise<ResolvedSource>;
  readonly sample: SampleResults;
  /** Calls `cache.keep`. Absent when the job is not run in the session, and must make the rows itself. */
  readonly keep?: (cache: Cache, compile: CompileCached) => Promise<Relation>;
  /** Shows the rows at a `spy`. Absent when the query is only being looked at. */
  readonly spy?: ((plan: SpyPlan) => Promise<void>) | undefined;
}
