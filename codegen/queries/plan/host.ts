import type { Settings } from '../../expressions/ir/operand.js';
import type { DriverCall } from '../job/job.js';
import type { NodeStep, SampleResults } from '../job/node-step.js';
import type { ResolvedSource, Source } from '../job/source.js';
import type { Relation } from '../relation/relation.js';
import type { Cache, CompileCached, SpyPlan } from './plan.js';

/** Everything that compiling a query asks of the world outside. */
export interface Host {
  readonly settings: Settings;
  readonly resolve: (source: Source) => Promise<ResolvedSource>;
  readonly sample: SampleResults;
  /** Ships the functions of a step, and gives the call that opens its result. */
  readonly prepare: (step: NodeStep) => Promise<DriverCall>;
  /** Calls `cache.keep`. Absent when the job is not run in the session, and must make the rows itself. */
  readonly keep?: (cache: Cache, compile: CompileCached) => Promise<Relation>;
  /** Shows the rows at a `spy`. Absent when the query is only being looked at. */
  readonly spy?: ((plan: SpyPlan) => Promise<void>) | undefined;
}
