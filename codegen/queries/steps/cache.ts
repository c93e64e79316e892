import { CUT, type DriverCall, type Job, type PlanCall } from '../job/job.js';
import type { Host } from '../plan/host.js';
import type { Cache, CachePlan, Plan } from '../plan/plan.js';
import { emitCached } from '../relation/emit.js';
import { lacksTypes } from '../relation/graph.js';
import { materialize, type Materialized, type Relation } from '../relation/relation.js';
import type { ViewTable } from '../relation/table.js';
import { repartition } from './placement.js';

/**
 * Cached rows end the plan: Spark sees them as a source, and once the session has them, the steps
 * that made them are not even compiled. So each round of a loop costs what the first did.
 */
export async function cache(
  plan: CachePlan,
  relationOf: (plan: Plan) => Promise<Relation>,
  host: Host,
): Promise<Relation> {
  const { input, cache } = plan;
  if (cache.released) return relationOf(input);

  // A cut makes Spark forget how rows are partitioned, so it goes before a `repartition` by key.
  const isKeyed = input.kind === 'repartition' && input.key !== undefined;
  const persist = persistCall(cache, { cut: !isKeyed, eager: false });
  const compile = async (): Promise<Materialized> =>
    materialize(
      isKeyed
        ? await repartition(cut(await relationOf(input.input)), input, host, { isCached: true })
        : await relationOf(input),
    );

  if (host.keep) return keep(host.keep, cache, persist, compile, host);
  return through(await compile(), { label: 'cached', open: persist, persists: true });
}

/** Hands rows to the session unless it has them, and gives the way to read them there. */
export function keep(
  hand: NonNullable<Host['keep']>,
  cache: Cache,
  persist: PlanCall,
  compile: () => Promise<Materialized>,
  host: Host,
): Promise<Relation> {
  return hand(cache, async open => {
    const rows = await compile();
    const { job, lineage } = await emitCached(rows.from, host);
    const view = { name: '_cached', open: persist, inputs: [job.sql] };
    return {
      job: { views: [...job.views, view], sql: `SELECT * FROM ${view.name}` },
      relation: through(rows, {
        label: 'cached',
        open,
        inputs: [],
        lineage,
        lacksTypes: lacksTypes(rows.from),
      }),
    };
  });
}

export function persistCall(
  { key, level }: Cache,
  how: { cut: boolean; eager: boolean },
): PlanCall {
  return { operation: 'caches.persist', args: { key, level, ...how } };
}

/** The job that computes rows for a checkpoint, and those rows as later jobs read them from `open`. */
export async function checkpoint(
  input: Relation,
  open: DriverCall,
  host: Host,
): Promise<{ job: Job; rows: Relation }> {
  const rows = materialize(input);
  const { job } = await emitCached(rows.from, host);
  const view = { label: 'checkpoint', open, inputs: [], lacksTypes: lacksTypes(rows.from) };
  return { job, rows: through(rows, view) };
}

function cut(rows: Relation): Relation {
  return through(materialize(rows), { label: 'part', open: CUT });
}

/** The same rows, read from a view whose plan has no trace of how they were made. */
export function through(
  { from, row, order }: Materialized,
  view: Pick<ViewTable, 'label' | 'open'> & Partial<ViewTable>,
): Relation {
  const { columns } = from;
  return {
    from: { kind: 'view', inputs: [from], columns, cuts: true, ...view },
    where: [],
    row,
    order,
  };
}
