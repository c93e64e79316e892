import { TypesparkError } from '../../../codegen/errors/typespark-error.js';

const USUAL = 10_000;
const LARGEST = 2 ** 31 - 1;

/** The `batchSize` option of `push` and `pull`, checked. */
export function batchSizeOf({ batchSize = USUAL }: { batchSize?: number | undefined }): number {
  if (Number.isInteger(batchSize) && batchSize > 0) return Math.min(batchSize, LARGEST);
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `batchSize must be a whole number of rows above zero, but it is ${batchSize}.`,
  );
}
