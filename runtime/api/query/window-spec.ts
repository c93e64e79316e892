import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { SortLambda, WindowDefinition } from '../../../codegen/queries/plan/plan.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { invalidArgument } from '../../support/arguments.js';
import type { Selector } from './lambda.js';

/**
 * Which rows a window looks at. With an order and no frame, that is every row up to the current one
 * and those that tie with it; with neither, the whole partition.
 *
 * @example
 * s => s.partitionBy(o => o.customerId).orderBy(o => o.placedAt)
 */
export class WindowSpec<T> {
  /** @internal */
  readonly definition: WindowDefinition;

  /** @internal */
  constructor(definition: WindowDefinition = { partitionBy: [], orderBy: [] }) {
    this.definition = definition;
  }

  /**
   * Looks only at rows with the same key. An object or array is a key of several parts.
   *
   * @example
   * s => s.partitionBy(o => o.customerId)
   */
  partitionBy(key: Selector<T, unknown>): WindowSpec<T> {
    const partitionBy = [...this.definition.partitionBy, captureLambda(key)];
    return new WindowSpec({ ...this.definition, partitionBy });
  }

  /**
   * Orders each partition, least first.
   *
   * @example
   * s => s.orderBy(o => o.placedAt)
   */
  orderBy(key: Selector<T, unknown>): WindowSpec<T> {
    return this.#sorted({ key: captureLambda(key), descending: false });
  }

  /**
   * Orders each partition, greatest first.
   *
   * @example
   * s => s.orderByDescending(o => o.amount)
   */
  orderByDescending(key: Selector<T, unknown>): WindowSpec<T> {
    return this.#sorted({ key: captureLambda(key), descending: true });
  }

  /**
   * Breaks ties, least first.
   *
   * @example
   * s => s.orderBy(o => o.placedAt).thenBy(o => o.id)
   */
  thenBy(key: Selector<T, unknown>): WindowSpec<T> {
    return this.#tieBroken({ key: captureLambda(key), descending: false });
  }

  /**
   * Breaks ties, greatest first.
   *
   * @example
   * s => s.orderBy(o => o.placedAt).thenByDescending(o => o.amount)
   */
  thenByDescending(key: Selector<T, unknown>): WindowSpec<T> {
    return this.#tieBroken({ key: captureLambda(key), descending: true });
  }

  /**
   * Looks at the rows from one position to another, both included. The current row is 0, earlier
   * rows are negative, and `-Infinity` and `Infinity` are the ends of the partition.
   *
   * @example
   * s => s.orderBy(o => o.placedAt).rowsBetween(-6, 0)
   */
  rowsBetween(from: number, to: number): WindowSpec<T> {
    const isPosition = (value: number): boolean =>
      Number.isInteger(value) && Math.abs(value) < 2 ** 31;
    if (
      !(isPosition(from) || from === -Infinity) ||
      !(isPosition(to) || to === Infinity) ||
      from > to
    ) {
      throw invalidArgument('rowsBetween', 'two positions in order, such as -2 and 0', [from, to]);
    }
    return new WindowSpec({ ...this.definition, frame: { unit: 'rows', from, to } });
  }

  /**
   * Looks at the rows whose key is from one distance to another from this row's, both included. The
   * window's order must be by one number, or by one Date, whose distances are in milliseconds.
   *
   * @example
   * s => s.orderBy(o => o.placedAt).rangeBetween(-7 * 86_400_000, 0)
   */
  rangeBetween(from: number, to: number): WindowSpec<T> {
    const areNumbers = typeof from === 'number' && typeof to === 'number';
    if (!areNumbers || !(from <= to) || from === Infinity || to === -Infinity) {
      throw invalidArgument('rangeBetween', 'two distances in order, such as -60 and 0', [
        from,
        to,
      ]);
    }
    return new WindowSpec({ ...this.definition, frame: { unit: 'range', from, to } });
  }

  #sorted(sort: SortLambda): WindowSpec<T> {
    return new WindowSpec({ ...this.definition, orderBy: [sort, ...this.definition.orderBy] });
  }

  #tieBroken(sort: SortLambda): WindowSpec<T> {
    const orderBy = [...this.definition.orderBy, sort];
    if (orderBy.length > 1) return new WindowSpec({ ...this.definition, orderBy });
    throw new TypesparkError(
      'UNORDERED_QUERY',
      'This window has no order whose ties `thenBy` could break. Call `orderBy` first.',
    );
  }
}
