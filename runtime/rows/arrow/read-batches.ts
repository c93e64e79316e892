import { tableFromIPC } from '@uwdata/flechette';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Field } from '../../../codegen/types/data-type.js';
import { columnReader } from './column-reader.js';
import type { ReadContext, ValueReader, Vector } from './vector.js';

/** Some rows, column by column. A value is decoded when it is read, and anew each time. */
export interface ColumnBatch {
  readonly length: number;
  readonly columns: readonly ValueReader[];
}

/** These keep flechette from wrapping the buffers, which we read ourselves. */
const RAW = { useBigInt: true, useBigIntTimestamp: true, useProxy: true };

/**
 * The batches of an Arrow IPC stream, given whole or as runs of whole messages. Its first columns
 * are `fields`, by position. It needs at least one column, since the rows are counted from that.
 */
export function readBatches(
  stream: Uint8Array | readonly Uint8Array[],
  fields: readonly Field[],
  { onExecutor = false }: Partial<Pick<ReadContext, 'onExecutor'>> = {},
): ColumnBatch[] {
  const parts = stream instanceof Uint8Array ? [stream] : stream;
  const columns = tableFromIPC(parts.map(aligned), RAW).children.map(
    column => column.data as unknown as readonly Vector[],
  );
  return (columns[0] ?? []).map(({ length }, batch) => ({
    length,
    columns: fields.map(({ type, name }, index) => {
      const vector = columns[index]?.[batch];
      if (vector) return columnReader(vector, type, { path: name, onExecutor });
      throw new TypesparkError('SCHEMA_MISMATCH', `Spark did not return the column \`${name}\`.`);
    }),
  }));
}

/** Typed arrays can only start at a multiple of their element size. */
function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
}
