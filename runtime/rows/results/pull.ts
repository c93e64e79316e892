import type { CompiledQuery } from '../../../codegen/queries/job/job.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { throwIfAborted } from '../../support/abort.js';
import { batchSizeOf } from './batch-size.js';
import { rowBatches } from './row-batches.js';

/**
 * What `pull` takes.
 *
 * @example
 * for await (const order of orders.pull({ batchSize: 100 })) console.log(order.id);
 */
export interface PullOptions extends ActionOptions {
  /** The most rows that are unpacked at a time: 10,000 unless set. Lower it for very large rows. */
  readonly batchSize?: number | undefined;
}

/** The rows of a query one by one, computed and fetched as they are needed. */
export async function* pull<T>(
  driver: Driver,
  query: CompiledQuery,
  options: PullOptions = {},
): AsyncGenerator<T> {
  const streamed = { signal: options.signal, batchSize: batchSizeOf(options) };
  for await (const { length, read } of rowBatches(driver, query, streamed)) {
    for (let row = 0; row < length; row++) {
      throwIfAborted(options.signal);
      yield read(row) as T;
    }
  }
}
