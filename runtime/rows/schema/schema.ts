import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Slot } from '../../../codegen/types/data-type.js';

/** A slot, with the column's name if the user has stated it. */
export interface DeclaredSlot extends Slot {
  readonly column?: string;
}

declare const valueType: unique symbol;

/**
 * The Spark type of values that JavaScript sees as `T`. Make one with {@link t}.
 *
 * @example
 * const note: Schema<string | null> = t.string.nullable();
 */
export class Schema<T> {
  declare readonly [valueType]: T;

  /**
   * Its struct fields are named after their properties until `withColumnNames` renames them.
   *
   * @internal
   */
  readonly slot: DeclaredSlot;

  /** @internal */
  constructor(slot: DeclaredSlot) {
    this.slot = slot;
  }

  /**
   * The same type, with `null` allowed.
   *
   * @example
   * const Order = t.object({ id: t.long, note: t.string.nullable() });
   */
  nullable(): Schema<T | null> {
    return new Schema({ ...this.slot, nullable: true });
  }

  /**
   * The same type, in the column of exactly this name. It counts only as a property of `t.object`.
   *
   * @example
   * const Order = t.object({ total: t.double.column('Total ($)') });
   */
  column(name: string): Schema<T> {
    if (typeof name !== 'string') {
      throw new TypesparkError('INVALID_ARGUMENT', "`column` takes the column's name as a string.");
    }
    return new Schema({ ...this.slot, column: name });
  }
}

/**
 * The TypeScript type that a schema describes.
 *
 * @example
 * const Order = t.object({ id: t.long });
 * type Order = Infer<typeof Order>;
 */
export type Infer<S extends Schema<unknown>> = S extends Schema<infer T> ? T : never;
