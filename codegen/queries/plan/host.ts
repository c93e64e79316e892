import type { Settings } from '../../expressions/ir/operand.js';
import type { SqlDescription, SqlProbe } from '../../expressions/translate/scope.js';
import type { Preparer, SampleResults } from '../job/node-step.js';
import type { Relation } from '../relation/relation.js';
import type { Cache, CompileCached, SpyPlan } from './plan.js';
import type { AwaitedRows, ResolvedSource, Source } from './source.js';

/** Everything that compiling a query asks of the world outside. */
export interface Host extends Preparer {
  readonly settings: Settings;
  readonly resolve: (source: Source) => Promise<ResolvedSource>;
  readonly sample: SampleResults;
  /** What Spark makes of each `expr`, or why it refuses it. */
  readonly describeSql: (probes: readonly SqlProbe[]) => Promise<(SqlDescription | string)[]>;
  /** Set when the job will run by itself, and so cannot read what the session keeps. */
  readonly inBatch?: boolean | undefined;
  /** Where the results of a `selectAsync` are kept while the action runs. It goes with `keep`. */
  readonly awaited?: AwaitedRows | undefined;
  /** Calls `cache.keep`. Absent when the job is not run in the session, and must make the rows itself. */
  readonly keep?: (cache: Cache, compile: CompileCached) => Promise<Relation>;
  /** Shows the rows at a `spy`. Absent when the query is only being looked at. */
  readonly spy?: ((plan: SpyPlan) => Promise<void>) | undefined;
}
