import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import { captureLambda } from '../../snapshot/capture-lambda.js';
import { markUnusable } from '../../snapshot/values/marks.js';
import type { Group } from './group.js';
import type { Query } from './query.js';

/**
 * Rows in groups, waiting for `select` to make a row of each.
 *
 * @example
 * const byCategory = orders.groupBy(o => o.category);
 */
export class GroupedQuery<K, T> {
  readonly #query: Query<T>;
  readonly #key: CapturedFunction;

  /** @internal */
  constructor(query: Query<T>, key: CapturedFunction) {
    this.#query = query;
    this.#key = key;
  }

  /**
   * A row for each group.
   *
   * @example
   * byCategory.select(g => ({ category: g.key, total: g.sum(o => o.amount) }));
   */
  select<R>(selector: (group: Group<K, T>) => R): Query<R> {
    return this.#query.followedBy({
      kind: 'group',
      key: this.#key,
      selector: captureLambda(selector),
    });
  }
}

markUnusable(GroupedQuery.prototype, 'a query');
