import { randomUUID } from 'node:crypto';
import type { ResolvedSource } from '../../../codegen/queries/plan/source.js';
import type { Slot } from '../../../codegen/types/data-type.js';
import { toSparkSchema } from '../../../codegen/types/spark-schema.js';
import { openCall } from '../../session/calls.js';
import type { Driver } from '../../session/driver.js';
import { Lease } from '../../session/lease.js';
import { abortable, throwIfAborted } from '../../support/abort.js';
import { RowEncoder, spreadFields } from './row-encoder.js';
import { SegmentUploader } from './segment-uploader.js';
import { widenRows } from './widen.js';

/** Uploads every batch, or else leaves nothing behind. */
export async function sendRows(
  driver: Driver,
  batches: AsyncIterable<readonly unknown[]>,
  declared: Slot | undefined,
  signal: AbortSignal,
): Promise<ResolvedSource> {
  const key = randomUUID();
  const files: string[] = [];
  // Every job that reads these rows holds this object, so they are freed once none can.
  const args = { key };
  const lease = new Lease(driver, args);
  lease.add({ operation: 'push.forget', args: { key } });
  lease.add({ operation: 'uploads.remove', args: { names: files } });

  const encoder = new RowEncoder(declared, driver.naming);
  const uploader = new SegmentUploader(content => {
    const name = `push-${key}-${files.length}.frames`;
    files.push(name);
    return { name, done: driver.upload(name, () => content, { signal }) };
  });
  const encodeAll = async (): Promise<void> => {
    for await (const rows of batches) {
      throwIfAborted(signal);
      const batch = encoder.encode(rows);
      await uploader.add(encoder.column, batch);
    }
  };
  try {
    // The user's iterator may be stuck, so an abort does not wait for it.
    await abortable(encodeAll(), signal);
    const { column } = encoder;
    const segments = (await uploader.finish()).map((segment, index, all) => ({
      files: segment.files,
      bytes: segment.bytes,
      // Spark cannot make a DataFrame with a column that is always the empty struct.
      schema: toSparkSchema(
        (spreadFields(segment.column) ?? [segment.column]).map(each => ({
          ...each,
          nullable: true,
        })),
      ),
      // The last has the final type already.
      widen: index < all.length - 1 ? widenRows(segment.column, column) : null,
    }));
    const spread = spreadFields(column);
    return {
      label: 'pushed',
      fields: spread ?? [column],
      scalar: !spread,
      areKeys: !declared,
      from: { open: openCall('push.open_rows', Object.assign(args, { segments }), files) },
    };
  } catch (error) {
    await uploader.drain();
    lease.release();
    throw error;
  }
}
