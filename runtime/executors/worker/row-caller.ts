import { compileFunction } from 'node:vm';
import type { ErrorSite } from '../../../codegen/errors/typespark-error.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import type { ColumnBatch } from '../../rows/arrow/read-batches.js';
import type { ValueReader } from '../../rows/arrow/vector.js';
import { awaitedResults } from './awaited-calls.js';
import type { FunctionCall, RowFunction } from './task.js';

/** One function, bound to the columns that are its arguments. */
export interface RowCaller extends Pick<FunctionCall, 'site' | 'originals'> {
  /** Its results for the rows of a batch from `start` up to `end`. */
  readonly call: (batch: ColumnBatch, start: number, end: number) => unknown[];
  /** Those of an async function, for a whole batch. */
  readonly callAwaited: (batch: ColumnBatch, concurrency: number) => Promise<unknown[]>;
}

type Loop = (
  fn: RowFunction,
  columns: readonly ValueReader[],
  start: number,
  end: number,
) => unknown[];

const loops = new Map<string, Loop>();

/** A caller for each of `calls`. Those that share a function have it run once for each row. */
export function rowCallers(
  functions: readonly RowFunction[],
  calls: readonly FunctionCall[],
  explain: (thrown: unknown, site: ErrorSite) => Error,
): RowCaller[] {
  const shared = new Map<number, RowCaller['call']>();
  return calls.flatMap(({ columns, site, share, originals }, position) => {
    const fn = functions[position];
    if (!fn) return [];
    const own: RowCaller['call'] = (batch, start, end) => {
      try {
        return loopFor(position, columns)(fn, batch.columns, start, end);
      } catch (thrown) {
        throw explain(thrown, site);
      }
    };
    const callAwaited: RowCaller['callAwaited'] = (...rows) => awaitedResults(fn, columns, ...rows);
    if (!share) return { site, originals, call: own, callAwaited };

    const whole = getOrInsert(shared, share.first, () => rememberingLast(own));
    const call: RowCaller['call'] = (...rows) =>
      whole(...rows).map(items => (items as unknown[])[share.item]);
    return { site, originals, call, callAwaited };
  });
}

function rememberingLast(call: RowCaller['call']): RowCaller['call'] {
  let last: { batch: ColumnBatch; start: number; results: unknown[] } | undefined;
  return (batch, start, end) => {
    if (last?.batch !== batch || last.start !== start) {
      last = { batch, start, results: call(batch, start, end) };
    }
    return last.results;
  };
}

/**
 * Each function gets a loop of its own, so that V8 can inline it and the readers of its columns.
 * Later tasks get the same one, already optimised.
 */
function loopFor(position: number, columns: readonly number[]): Loop {
  return getOrInsert(loops, [position, ...columns].join(), () => {
    const body = `${columns.map((column, index) => `const read${index} = columns[${column}];`).join('\n')}
      const results = new Array(end - start);
      for (let row = start; row < end; row++) {
        results[row - start] = fn(${columns.map((_, index) => `read${index}(row)`).join(', ')});
      }
      return results;`;
    return compileFunction(body, ['fn', 'columns', 'start', 'end']) as Loop;
  });
}
