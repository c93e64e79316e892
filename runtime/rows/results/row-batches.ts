import type { CompiledQuery } from '../../../codegen/queries/job/job.js';
import { jobCall } from '../../session/calls.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { unframe } from '../arrow/frames.js';
import { objectReader } from '../arrow/object-reader.js';
import { readBatches } from '../arrow/read-batches.js';
import { requireReadable } from '../arrow/require-readable.js';
import type { ValueReader } from '../arrow/vector.js';
import { pages } from './pages.js';
import { warnOfSpellings } from './warn-of-spellings.js';

export interface RowBatch {
  readonly length: number;
  readonly read: ValueReader;
}

/** The rows of a query, batch by batch. With a `batchSize`, they are computed as they are needed. */
export async function* rowBatches(
  driver: Driver,
  { job, fields, scalar }: CompiledQuery,
  { batchSize, ...options }: ActionOptions & { readonly batchSize?: number },
): AsyncGenerator<RowBatch> {
  requireReadable(fields);
  warnOfSpellings(fields);
  const start = (cursor: string) =>
    batchSize === undefined
      ? jobCall('results.collect', { job, cursor })
      : jobCall('results.pull', { job, cursor, batch_size: batchSize });
  let schema: Uint8Array | undefined;
  for await (const message of unframe(pages(driver, start, options))) {
    if (!schema) {
      schema = message;
      continue;
    }
    for (const { length, columns } of readBatches([schema, message], fields)) {
      yield { length, read: (scalar ? columns[0] : undefined) ?? objectReader(fields, columns) };
    }
  }
}
