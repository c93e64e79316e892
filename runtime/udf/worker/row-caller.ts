import { compileFunction } from 'node:vm';
import type { ErrorSite } from '../../../codegen/errors/typespark-error.js';
import type { ColumnBatch } from '../../arrow/read-batches.js';
import type { Reader } from '../../arrow/vector.js';

export type UserFunction = (...args: unknown[]) => unknown;

/** One function, bound to the columns that are its arguments. */
export interface RowCaller {
  readonly site: ErrorSite;
  /** Its results for the rows of a batch from `start` up to `end`. */
  readonly call: (batch: ColumnBatch, start: number, end: number) => unknown[];
}

type Loop = (fn: UserFunction, columns: readonly Reader[], start: number, end: number) => unknown[];

const loops = new Map<string, Loop>();

/** `position` tells the function from the others of its bundle. */
export function rowCaller(
  fn: UserFunction,
  {
    position,
    columns,
    site,
  }: { readonly position: number; readonly columns: readonly number[]; readonly site: ErrorSite },
  explain: (thrown: unknown, site: ErrorSite) => Error,
): RowCaller {
  const loop = loopFor(position, columns);
  return {
    site,
    call(batch, start, end) {
      try {
        return loop(fn, batch.columns, start, end);
      } catch (thrown) {
        throw explain(thrown, site);
      }
    },
  };
}

/**
 * Each function gets a loop of its own, so that V8 can inline it and the readers of its columns.
 * Later tasks get the same one, already optimised.
 */
function loopFor(position: number, columns: readonly number[]): Loop {
  const key = [position, ...columns].join();
  const loop =
    loops.get(key) ??
    (compileFunction(
      `${columns.map((column, index) => `const read${index} = columns[${column}];`).join('\n')}
     const results = new Array(end - start);
     for (let row = start; row < end; row++) {
       results[row - start] = fn(${columns.map((_, index) => `read${index}(row)`).join(', ')});
     }
     return results;`,
      ['fn', 'columns', 'start', 'end'],
    ) as Loop);
  loops.set(key, loop);
  return loop;
}
