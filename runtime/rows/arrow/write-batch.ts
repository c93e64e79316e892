import { Column, Table, tableToIPC, type Batch } from '@uwdata/flechette';
import type { Field } from '../../../codegen/types/data-type.js';
import { checkFor } from '../schema/check-value.js';
import { TypeMismatch } from '../schema/type-mismatch.js';
import { arrowField } from './arrow-type.js';
import { buildVector } from './build-vector.js';
import type { Vector } from './vector.js';

/** A type that the user stated may round a number. One that a sample gave may not. */
type CheckedField = Field & { readonly isSampled?: boolean };

/**
 * A whole Arrow IPC stream of one batch, with an array of values for each field. Throws a `TypeMismatch`
 * that says which row and column, if a value is not of its field's type.
 */
export function writeBatch(
  fields: readonly CheckedField[],
  columns: readonly (readonly unknown[])[],
): Uint8Array {
  fields.forEach((field, index) => checkColumn(field, index, columns[index] ?? []));
  const vectors = fields.map((field, index) => buildVector(field.type, columns[index] ?? []));
  return streamOf(fields, vectors);
}

/** A whole Arrow IPC stream of one batch, with a vector for each field. */
export function streamOf(fields: readonly Field[], vectors: readonly Vector[]): Uint8Array {
  const built = vectors.map(
    vector => new Column([vector as unknown as Batch<unknown>], vector.type),
  );
  const table = new Table({ fields: fields.map(arrowField) }, built);
  return tableToIPC(table, { format: 'stream' }) ?? new Uint8Array(0);
}

function checkColumn(field: CheckedField, column: number, values: readonly unknown[]): void {
  const check = checkFor(field, { numbers: field.isSampled });
  let row = 0;
  try {
    for (; row < values.length; row++) check(values[row]);
  } catch (error) {
    throw error instanceof TypeMismatch ? Object.assign(error, { row, column }) : error;
  }
}
