import type { Aggregates } from './group.js';
import type { Selector } from './lambda.js';

/**
 * What a row can ask about the rows in its window. Ranks and offsets need the window to have an
 * order, and take no notice of its frame.
 *
 * @example
 * (o, w) => ({ id: o.id, soFar: w.sum(x => x.amount), place: w.rank() })
 */
export interface WindowFunctions<T> extends Aggregates<T> {
  /**
   * The row's place from 1. Ties share a place and leave a gap.
   *
   * @example
   * w.rank() // 1, 1, 3
   */
  rank(): number;

  /**
   * The row's place from 1. Ties share a place and leave no gap.
   *
   * @example
   * w.denseRank() // 1, 1, 2
   */
  denseRank(): number;

  /**
   * The row's position from 1.
   *
   * @example
   * w.rowNumber() // 1, 2, 3
   */
  rowNumber(): number;

  /**
   * Which of this many equal parts the row is in, from 1.
   *
   * @example
   * w.ntile(4)
   */
  ntile(parts: number): number;

  /**
   * The share of the other rows that come before this one and its ties, from 0 to 1.
   *
   * @example
   * w.percentRank() // 0, 0, 1
   */
  percentRank(): number;

  /**
   * The share of the rows that come before this one or tie with it, itself included.
   *
   * @example
   * w.cumeDist() // 0.5, 0.5, 0.75, 1
   */
  cumeDist(): number;

  /**
   * A value from the first row of the frame, or with `skipNulls`, from the first that has one.
   *
   * @example
   * w.first(o => o.amount)
   */
  first<V>(
    selector: Selector<T, V>,
    options?: { readonly skipNulls?: boolean },
  ): NonNullable<V> | null;

  /**
   * A value from the last row of the frame. With `skipNulls` it fills a gap from the rows before.
   *
   * @example
   * w.last(o => o.amount, { skipNulls: true })
   */
  last<V>(
    selector: Selector<T, V>,
    options?: { readonly skipNulls?: boolean },
  ): NonNullable<V> | null;

  /**
   * A value from the row before, or from `distance` rows before. It is `null` where there is none.
   *
   * @example
   * w.lag(o => o.amount)
   */
  lag<V>(selector: Selector<T, V>, distance?: number): NonNullable<V> | null;

  /**
   * A value from the row after, or from `distance` rows after. It is `null` where there is none.
   *
   * @example
   * w.lead(o => o.placedAt, 2)
   */
  lead<V>(selector: Selector<T, V>, distance?: number): NonNullable<V> | null;
}
