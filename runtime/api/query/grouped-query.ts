import type { CapturedFunction } from '../../../codegen/analysis/captured.js';
import type { GroupPlan } from '../../../codegen/queries/plan/plan.js';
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
export class GroupedQuery<K, T, G = Group<K, T>> {
  readonly #query: Query<T>;
  readonly #key: CapturedFunction;
  readonly #subtotals: GroupPlan['subtotals'];

  /** @internal */
  constructor(query: Query<T>, key: CapturedFunction, subtotals?: GroupPlan['subtotals']) {
    this.#query = query;
    this.#key = key;
    this.#subtotals = subtotals;
  }

  /**
   * A row for each group.
   *
   * @example
   * byCategory.select(g => ({ category: g.key, total: g.sum(o => o.amount) }));
   */
  select<R>(selector: (group: G) => R): Query<R> {
    return this.#query.followedBy({
      kind: 'group',
      key: this.#key,
      subtotals: this.#subtotals,
      selector: captureLambda(selector),
    });
  }
}

markUnusable(GroupedQuery.prototype, 'a query');
