import { possibleProperties } from '../../codegen/analysis/property-names.js';
import { quote, userSite } from '../../codegen/errors/quote.js';
import type { ClosureModule } from '../../codegen/node-steps/module/closure-module.js';
import type { NodeFunction, NodeInput } from '../../codegen/queries/job/node-step.js';
import { Spellings } from '../../codegen/types/spellings.js';
import { requireReadable } from '../rows/arrow/require-readable.js';
import type { Bundle } from './bundle/bundle.js';
import type { Purpose, Task } from './worker/task.js';

/** Some functions, the rows they are to be called on, and what for. */
export interface Work {
  readonly input: NodeInput;
  readonly functions: readonly NodeFunction[];
  readonly module: ClosureModule;
  readonly purpose: Purpose;
  readonly concurrency?: number | undefined;
}

/** What the worker is told, and the positions of the only input columns that it is sent. */
export function describeTask(
  { input, functions, module, purpose, concurrency }: Work,
  { origins }: Bundle,
): { readonly task: Omit<Task, 'layout'>; readonly columns: readonly number[] } {
  const read = functions.flatMap(fn => [
    ...fn.columns,
    ...(fn.originals ?? []).map(({ column }) => column),
  ]);
  const columns = [...new Set(read)];
  const positions = new Map(columns.map((column, position) => [column, position]));
  const positionOf = (column: number): number => positions.get(column) ?? -1;
  const spellings = new Spellings(possibleProperties(functions.map(({ fn }) => fn)));
  const fields = columns
    .flatMap(column => input.fields[column] ?? [])
    .map(field => spellings.addWithin(field));
  requireReadable(fields);

  const places: Record<number, string> = {};
  for (const [bundleLine, { line, column }] of origins) {
    const location = module.locate(line, column);
    if (location) places[bundleLine] = `${location.file}:${location.line}`;
  }
  const calls = functions.map(({ fn, columns: own, lambda, item, originals = [] }) => ({
    columns: own.map(positionOf),
    share:
      item === undefined ? undefined : { first: functions.findIndex(each => each.fn === fn), item },
    originals: originals.map(original => ({ ...original, column: positionOf(original.column) })),
    site: { source: quote(userSite(lambda)), location: lambda.location },
  }));
  const { data, broadcasts } = module;
  return { task: { purpose, concurrency, fields, calls, data, broadcasts, places }, columns };
}
