import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Field, Slot } from '../../../codegen/types/data-type.js';
import type { Naming } from '../../../codegen/types/naming.js';
import { buildVector } from '../arrow/build-vector.js';
import { streamOf } from '../arrow/write-batch.js';
import { checkFor } from '../schema/check-value.js';
import { InferredType } from '../schema/inferred-type.js';
import { TypeMismatch } from '../schema/type-mismatch.js';
import { withColumnNames } from '../schema/with-column-names.js';

const VALUE = 'value';

/**
 * The properties of these rows, if each can travel as a column: picking them out of one struct
 * would cost Spark their number squared. Rows that may be null, or that have no properties, stay
 * one struct.
 */
export function spreadFields({ type, nullable }: Field): readonly Field[] | undefined {
  return type.kind === 'struct' && !nullable && type.fields.length > 0 ? type.fields : undefined;
}

/** Checks batches of rows against a declared type, or widens an inferred one, and encodes them. */
export class RowEncoder {
  readonly #declared: Slot | undefined;
  readonly #inferred = new InferredType();
  readonly #naming: Naming;
  #rowsBefore = 0;

  constructor(declared: Slot | undefined, naming: Naming) {
    this.#declared = declared;
    this.#naming = naming;
  }

  /** A column that could hold every row so far. */
  get column(): Field {
    const slot = withColumnNames(this.#declared ?? this.#inferred.slot, this.#naming);
    return { ...slot, name: VALUE, property: VALUE };
  }

  /** An Arrow stream of these rows, in the type that `column` has afterwards. */
  encode(rows: readonly unknown[]): Uint8Array {
    if (!this.#declared) this.#visit(rows, this.#inferred.add);
    const { column } = this;
    this.#visit(rows, checkFor(column, { text: true }));
    this.#rowsBefore += rows.length;
    const fields = spreadFields(column);
    const vector = buildVector(column.type, rows);
    return fields ? streamOf(fields, vector.children) : streamOf([column], [vector]);
  }

  #visit(rows: readonly unknown[], visit: (row: unknown) => void): void {
    let index = 0;
    try {
      for (; index < rows.length; index++) visit(rows[index]);
    } catch (error) {
      if (!(error instanceof TypeMismatch)) throw error;
      const advice = this.#declared
        ? 'Correct the row or the schema.'
        : 'Convert the value before you push it.';
      throw new TypesparkError(
        'INVALID_ROW',
        `push cannot send rows[${this.#rowsBefore + index}]${error.path}: ${error.message}. ${advice}`,
      );
    }
  }
}
