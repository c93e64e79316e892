import type { CompiledQuery } from '../../../codegen/queries/job/job.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { rowBatches } from './row-batches.js';

/** Every row of a query. A result that fits one page takes one statement. */
export async function collect<T>(
  driver: Driver,
  query: CompiledQuery,
  { signal }: ActionOptions = {},
): Promise<T[]> {
  const rows: T[] = [];
  for await (const { length, read } of rowBatches(driver, query, { signal })) {
    for (let row = 0; row < length; row++) rows.push(read(row) as T);
  }
  return rows;
}
