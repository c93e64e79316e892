import { setImmediate } from 'node:timers/promises';
import { holdsMissing } from '../../../codegen/node-steps/module/missing-values.js';
import type { ColumnBatch } from '../../rows/arrow/read-batches.js';
import type { RowFunction } from './task.js';

/** What an async function gives for each row of a batch, with only so many calls under way at once. */
export async function awaitedResults(
  fn: RowFunction,
  columns: readonly number[],
  batch: ColumnBatch,
  concurrency: number,
): Promise<unknown[]> {
  // Waiting for the batch blocked the event loop, which has yet to hear of sockets that closed.
  await setImmediate();
  const results = new Array<unknown>(batch.length);
  const argumentsAt = (row: number): unknown[] =>
    columns.map(column => batch.columns[column]?.(row));
  const callAll = async (rows: IterableIterator<number>): Promise<void> => {
    const takeTurns = async (): Promise<void> => {
      for (const row of rows) results[row] = await fn(...argumentsAt(row));
    };
    await Promise.all(Array.from({ length: Math.min(concurrency, batch.length) }, takeTurns));
  };

  // Whether a call was given a missing value is one flag for the whole process. So calls that were
  // and calls that were not never overlap.
  const [complete, lacking]: [number[], number[]] = [[], []];
  for (const row of results.keys()) {
    (concurrency > 1 && argumentsAt(row).some(holdsMissing) ? lacking : complete).push(row);
  }
  await callAll(complete.values());
  await callAll(lacking.values());
  return results;
}
