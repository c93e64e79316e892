import type { CapturedFunction } from '../../analysis/captured.js';
import type { Slot } from '../../types/data-type.js';
import type { DriverCall, Job } from '../job/job.js';
import type { Relation } from '../relation/relation.js';
import type { ResolveOptions, Source } from './source.js';

/** What a query does, as the user said it. Each method of a query adds one node. */
export type Plan =
  | SourcePlan
  | CheckpointPlan
  | WherePlan
  | SamplePlan
  | SelectPlan
  | SelectAsyncPlan
  | SelectManyPlan
  | DistinctPlan
  | OrderPlan
  | SlicePlan
  | GroupPlan
  | WindowPlan
  | JoinPlan
  | JoinOnPlan
  | AsOfJoinPlan
  | SemiJoinPlan
  | UnionPlan
  | SetPlan
  | CachePlan
  | RepartitionPlan
  | SpyPlan;

interface Step<Kind extends string> {
  readonly kind: Kind;
  readonly input: Plan;
}

export interface SourcePlan {
  readonly kind: 'source';
  readonly source: Source;
}

/** Rows that the session has computed and keeps, with no steps behind them. */
export interface CheckpointPlan {
  readonly kind: 'checkpoint';
  readonly rows: Relation;
  readonly isOrdered: boolean;
}

export interface SamplePlan extends Step<'sample'> {
  readonly fraction: number;
  readonly seed: number;
}

export interface SelectAsyncPlan extends Step<'selectAsync'> {
  readonly selector: CapturedFunction;
  readonly result: Slot;
  /** How many calls each task may have under way. */
  readonly concurrency: number;
}

export interface WherePlan extends Step<'where'> {
  readonly predicate: CapturedFunction;
}

export interface SelectPlan extends Step<'select'> {
  readonly selector: CapturedFunction;
}

export interface SelectManyPlan extends Step<'selectMany'> {
  readonly selector: CapturedFunction;
  readonly combine: CapturedFunction | undefined;
}

export interface DistinctPlan extends Step<'distinct'> {
  readonly key: CapturedFunction | undefined;
}

export interface SortLambda {
  readonly key: CapturedFunction;
  readonly descending: boolean;
}

export interface OrderPlan extends Step<'orderBy' | 'thenBy'>, SortLambda {}

export interface SlicePlan extends Step<'take' | 'skip'> {
  readonly count: number;
}

export interface GroupPlan extends Step<'group'> {
  /** Without one, all rows are one group, even when there are none. */
  readonly key: CapturedFunction | undefined;
  /** Adds groups that total over some properties of the key. */
  readonly subtotals?: 'rollup' | 'cube' | undefined;
  readonly selector: CapturedFunction;
}

export interface WindowDefinition {
  readonly partitionBy: readonly CapturedFunction[];
  readonly orderBy: readonly SortLambda[];
  readonly frame?: WindowFrame;
}

/** Distances from the current row, which may be infinite: in rows, or in values of the order's key. */
export interface WindowFrame {
  readonly unit: 'rows' | 'range';
  readonly from: number;
  readonly to: number;
}

export interface WindowPlan extends Step<'window'> {
  readonly window: WindowDefinition;
  readonly selector: CapturedFunction;
}

/**
 * Which unmatched rows a join keeps: none, the left's, the right's or both.
 *
 * @example
 * orders.join(customers, o => o.customerId, c => c.id, (o, c) => c?.name, 'left');
 */
export type JoinKind = 'inner' | 'left' | 'right' | 'outer';

export interface JoinKeys {
  readonly other: Plan;
  readonly leftKey: CapturedFunction;
  readonly rightKey: CapturedFunction;
}

export interface JoinPlan extends Step<'join'>, JoinKeys {
  readonly keeps: JoinKind;
  readonly selector: CapturedFunction;
}

export interface JoinOnPlan extends Step<'joinOn'> {
  readonly other: Plan;
  readonly condition: CapturedFunction;
  readonly keeps: JoinKind;
  readonly selector: CapturedFunction;
}

export interface AsOfJoinPlan extends Step<'asOfJoin'>, JoinKeys {
  readonly leftTime: CapturedFunction;
  readonly rightTime: CapturedFunction;
  readonly selector: CapturedFunction;
}

export interface SemiJoinPlan extends Step<'semiJoin' | 'antiJoin'>, JoinKeys {}

export interface UnionPlan extends Step<'union'> {
  readonly other: Plan;
}

export interface SetPlan extends Step<'intersect' | 'except'> {
  readonly other: Plan;
}

export interface CachePlan extends Step<'cache'> {
  readonly cache: Cache;
}

/** Rows that the driver keeps. Every query built on them sees when they are let go. */
export interface Cache {
  readonly key: string;
  readonly level: string;
  readonly released: boolean;
  /** Hands the rows to the session at the first call. Every call gives the way to read them. */
  keep(compile: CompileCached, options: ResolveOptions): Promise<Relation>;
  release(): void;
}

/** Gives the job that caches some rows, and those rows as later jobs will read them from `open`. */
export type CompileCached = (open: DriverCall) => Promise<{ job: Job; relation: Relation }>;

export interface RepartitionPlan extends Step<'repartition' | 'coalesce'> {
  readonly partitions: number;
  readonly key?: CapturedFunction | undefined;
}

export interface SpyPlan extends Step<'spy'> {
  readonly label: string;
}

/** What each kind of step does to the order of its input's rows. */
const ORDER_AFTER: Record<Plan['kind'], 'set' | 'kept' | 'none'> = {
  orderBy: 'set',
  thenBy: 'set',
  where: 'kept',
  sample: 'kept',
  select: 'kept',
  selectAsync: 'kept',
  selectMany: 'kept',
  distinct: 'kept',
  take: 'kept',
  skip: 'kept',
  window: 'kept',
  semiJoin: 'kept',
  antiJoin: 'kept',
  cache: 'kept',
  spy: 'kept',
  source: 'none',
  checkpoint: 'none',
  group: 'none',
  join: 'none',
  joinOn: 'none',
  asOfJoin: 'none',
  union: 'none',
  intersect: 'none',
  except: 'none',
  repartition: 'none',
  coalesce: 'none',
};

/** Whether its rows come in an order that the user gave. */
export function isOrdered(last: Plan): boolean {
  let plan = last;
  while ('input' in plan && ORDER_AFTER[plan.kind] === 'kept') plan = plan.input;
  return plan.kind === 'checkpoint' ? plan.isOrdered : ORDER_AFTER[plan.kind] === 'set';
}
