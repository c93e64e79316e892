import { knownShape } from '../../expressions/translate/shape.js';
import { callInNode } from '../../node-steps/handoff/node-part.js';
import { CUT_IN_PLACE } from '../job/job.js';
import type { Host } from '../plan/host.js';
import type { SelectAsyncPlan } from '../plan/plan.js';
import { ColumnNames, readColumn } from '../relation/column.js';
import type { Materialized, Relation } from '../relation/relation.js';
import { asPlainColumns, asRow, materialize } from '../relation/relation.js';
import type { NodeTable, Slice } from '../relation/table.js';
import { keep, persistCall, through } from './cache.js';
import { slice } from './order.js';

/**
 * Spark reads rows twice to sort them, and we read them to find the types of later functions. So
 * the results are computed once, ahead of the rest of the action, and kept until it ends.
 */
export async function selectAsync(
  input: () => Promise<Relation>,
  plan: SelectAsyncPlan,
  host: Host,
  wanted?: Slice,
): Promise<Relation> {
  const compile = async (): Promise<Materialized> =>
    withResults(wanted ? slice(await input(), wanted) : await input(), plan);
  if (!host.keep || !host.awaited) {
    return through(await compile(), { label: 'awaited', open: CUT_IN_PLACE, persists: true });
  }
  const cache = host.awaited.cacheFor(plan, wanted);
  return keep(host.keep, cache, persistCall(cache, { cut: true, eager: true }), compile, host);
}

function withResults(
  input: Relation,
  { selector, result, concurrency }: SelectAsyncPlan,
): Materialized {
  const { from, where, row, order } = asPlainColumns(input);
  const { fn, inputs } = callInNode(selector, [row]);
  const output = new ColumnNames(from.columns).add('awaited', result);
  const table: NodeTable = {
    kind: 'node',
    from,
    where,
    concurrency,
    functions: [{ fn, lambda: selector, inputs, output, isSampled: false }],
    columns: [...from.columns, output],
  };
  const value = readColumn(output);
  return materialize({ from: table, where: [], row: asRow(knownShape(value) ?? value), order });
}
