import { roughSize } from './rough-size.js';

/** However few its rows, a batch ends here, so that large rows also go in constant memory. */
const MOST_BYTES = 8 * 2 ** 20;

/** Rows in arrays of at most `batchSize`. No rows give one empty array, which still has a type. */
export async function* batchesOf(
  rows: Iterable<unknown> | AsyncIterable<unknown>,
  batchSize: number,
): AsyncGenerator<unknown[]> {
  let batch: unknown[] = [];
  let bytes = 0;
  let taken = 0;
  const fills = (row: unknown): boolean =>
    batch.push(row) >= batchSize || (bytes += roughSize(row)) >= MOST_BYTES;
  const take = (): unknown[] => {
    const full = batch;
    [batch, bytes] = [[], 0];
    taken++;
    return full;
  };

  // `for await` would take both kinds, but at the price of a promise for each row of an array.
  if (Symbol.asyncIterator in rows) {
    for await (const row of rows) if (fills(row)) yield take();
  } else {
    for (const row of rows) if (fills(row)) yield take();
  }
  if (batch.length > 0 || taken === 0) yield batch;
}
