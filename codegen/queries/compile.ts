import type { CapturedFunction } from '../analysis/captured.js';
import { TypesparkError } from '../errors/typespark-error.js';
import { knownShape, withIntegers } from '../expressions/translate/shape.js';
import { isNullValue } from '../expressions/translate/value.js';
import { callInNode } from '../node-steps/handoff/node-part.js';
import { memoize } from '../support/memoize.js';
import { fetchedFields } from './fetched-fields.js';
import { OPEN_VIEW, type CompiledQuery, type View } from './job/job.js';
import type { NodeFunction, NodeInput } from './job/node-step.js';
import type { Host } from './plan/host.js';
import { PlanReaders } from './plan/plan-readers.js';
import type { Plan } from './plan/plan.js';
import type { Subqueries } from './plan/source.js';
import { emit } from './relation/emit.js';
import { lacksTypes } from './relation/graph.js';
import { nodeInput } from './relation/node-input.js';
import { keyColumns, outputOf, type KeyMethod } from './relation/output.js';
import { asPlainColumns, forSeveralReaders, type Relation } from './relation/relation.js';
import { cache } from './steps/cache.js';
import { group } from './steps/groups/group.js';
import { join, semiJoin } from './steps/joins/join.js';
import { order, slice, sliceOf } from './steps/order.js';
import { repartition } from './steps/placement.js';
import { distinct, sample, select, where } from './steps/rows.js';
import { selectMany } from './steps/select-many.js';
import { combine } from './steps/sets.js';
import { source } from './steps/source.js';
import { window } from './steps/groups/window.js';
import { asOfJoin } from './steps/joins/as-of-join.js';
import { joinOn } from './steps/joins/join-on.js';
import { selectAsync } from './steps/select-async.js';

/** A query as a job whose result can be fetched. */
export async function compile(plan: Plan, host: Host): Promise<CompiledQuery> {
  const relation = await relationOf(plan, host);
  const { select: root, fields, scalar } = outputOf(relation);
  return { job: await emit(root, host), fields: fetchedFields(plan, relation.row, fields), scalar };
}

export interface CompiledWrite extends CompiledQuery {
  /** It has `''` for a column that is not known. */
  readonly partitionColumns: readonly string[];
  readonly bucketColumns: readonly string[];
  /**
   * What is known of its columns. A function that no row gave a value leaves some types as
   * placeholders, and leaves no column at all if it was to give the whole row.
   */
  readonly columns: 'known' | 'partlyKnown' | 'unknown';
}

/** A query as a job whose result can be written: each property of a row is a column. */
export async function compileWrite(
  plan: Plan,
  host: Host,
  { partitionBy = [], bucketBy = [] }: Partial<Record<KeyMethod, readonly CapturedFunction[]>> = {},
): Promise<CompiledWrite> {
  const rows = await relationOf(plan, host);
  // A partial sample will do: every known key is written, and the worker notices a row that has
  // another.
  const shape = knownShape(rows.row);
  const flat = {
    ...rows,
    row: withIntegers(shape && !shape.tuple ? { ...shape, present: undefined } : rows.row),
  };
  const relation = partitionBy.length + bucketBy.length > 0 ? asPlainColumns(flat) : flat;
  const { select: root, fields, scalar } = outputOf(relation);
  const isTyped = !lacksTypes(root);
  const columnsOf = (method: KeyMethod, lambdas: readonly CapturedFunction[]): string[] =>
    lambdas.flatMap(key => keyColumns(key, relation, host.settings, { method, isTyped }));
  const keys = columnsOf('partitionBy', partitionBy);
  const hasColumns = fields.length > 0 && !isNullValue(relation.row) && !keys.includes('');
  return {
    partitionColumns: keys,
    bucketColumns: columnsOf('bucketBy', bucketBy),
    columns: isTyped ? 'known' : hasColumns ? 'partlyKnown' : 'unknown',
    job: await emit(root, host),
    fields,
    scalar,
  };
}

/** A callback as a function of the columns that it reads, and the job that gives them. */
export async function compileCallback(
  plan: Plan,
  lambda: CapturedFunction,
  host: Host,
): Promise<{ input: NodeInput; call: NodeFunction }> {
  const relation = asPlainColumns(await relationOf(plan, host));
  const { fn, inputs } = callInNode(lambda, [relation.row]);
  const { select: root, fields, positions } = nodeInput(relation, [], inputs);
  const input = { job: await emit(root, host), fields };
  return { input, call: { fn, lambda, columns: inputs.map(positions) } };
}

/**
 * Subqueries as views with these names, after the views that they read. They are compiled together,
 * so that a step that several of them use runs once.
 */
export async function compileViews(
  names: readonly string[],
  subqueries: Subqueries,
  host: Host,
): Promise<View[]> {
  if (names.length === 0) return [];
  const open = { ...OPEN_VIEW };
  const reader = { label: 'sql', fields: [], from: { open, ...subqueries } };
  const plan: Plan = { kind: 'source', source: { resolve: () => Promise.resolve(reader) } };
  const { views } = (await compile(plan, host)).job;
  const end = views.findIndex(view => view.open === open);
  const inputs = views[end]?.inputs ?? [];
  return [
    ...views.slice(0, end),
    ...names.map((name, index) => ({ name, open, inputs: inputs.slice(index, index + 1) })),
  ];
}

/** The rows of a query, still open to more steps. */
export function relationOf(root: Plan, host: Host): Promise<Relation> {
  // A query that is used twice, as in a self-join, is compiled once and becomes one CTE.
  const of = memoize(async (plan: Plan): Promise<Relation> => {
    // Each step starts on a stack of its own, so a chain may have any length.
    const rows = await Promise.resolve(plan).then(apply);
    return readers.hasSeveralReaders(plan) ? forSeveralReaders(rows) : rows;
  });
  const readers = new PlanReaders();
  const ofQuery = (plan: Plan): Promise<Relation> => {
    readers.add(plan);
    return of(plan);
  };

  const apply = async (plan: Plan): Promise<Relation> => {
    if (plan.kind === 'source') {
      const resolved = await host.resolve(plan.source);
      const { subqueries = [], rereads } = resolved.from;
      for (const subquery of subqueries) readers.add(subquery, rereads ? 2 : 1);
      return source(resolved, await inTurn(subqueries, of));
    }
    if (plan.kind === 'checkpoint') return host.inBatch ? refuseCheckpoint() : plan.rows;
    if (plan.kind === 'cache') return cache(plan, ofQuery, host);
    if (plan.kind === 'union') return combine(await inTurn(readers.inputsOf(plan), of), plan);

    const { input: unsliced, wanted } = sliceOf(plan);
    // A `take` after a `selectAsync` spares the calls for the other rows, unless they are made anyway.
    if (unsliced.kind === 'selectAsync' && unsliced !== plan) {
      const isWhole = readers.hasSeveralReaders(unsliced) || host.awaited?.has(unsliced);
      if (!isWhole) return selectAsync(() => of(unsliced.input), unsliced, host, wanted);
    }
    if (plan.kind === 'selectAsync') return selectAsync(() => of(plan.input), plan, host);

    const input = await of(unsliced === plan ? plan.input : unsliced);
    switch (plan.kind) {
      case 'where':
        return where(input, plan, host);
      case 'sample':
        return sample(input, plan);
      case 'select':
        return select(input, plan, host);
      case 'selectMany':
        return selectMany(input, plan, host);
      case 'distinct':
        return distinct(input, plan, host);
      case 'orderBy':
      case 'thenBy':
        return order(input, plan, host);
      case 'take':
      case 'skip':
        return slice(input, wanted);
      case 'group':
        return group(input, plan, host);
      case 'window':
        return window(input, plan, host);
      case 'join':
        return join([input, await of(plan.other)], plan, host);
      case 'joinOn':
        return joinOn([input, await of(plan.other)], plan, host);
      case 'asOfJoin':
        return asOfJoin([input, await of(plan.other)], plan, host);
      case 'semiJoin':
      case 'antiJoin':
        return semiJoin([input, await of(plan.other)], plan, host);
      case 'intersect':
      case 'except':
        return combine([input, await of(plan.other)], plan);
      case 'repartition':
      case 'coalesce':
        return repartition(input, plan, host);
      case 'spy':
        await host.spy?.(plan);
        return input;
    }
  };
  return ofQuery(root);
}

function refuseCheckpoint(): never {
  throw new TypesparkError(
    'INVALID_QUERY',
    'A checkpoint belongs to its session, so a batch job cannot read it. Use `cache()` in its place.',
  );
}

async function inTurn(
  plans: readonly Plan[],
  compile: (plan: Plan) => Promise<Relation>,
): Promise<Relation[]> {
  const relations: Relation[] = [];
  for (const plan of plans) relations.push(await compile(plan));
  return relations;
}
