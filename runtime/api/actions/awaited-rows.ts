import type { Cache, SelectAsyncPlan } from '../../../codegen/queries/plan/plan.js';
import type { AwaitedRows } from '../../../codegen/queries/plan/source.js';
import type { Slice } from '../../../codegen/queries/relation/table.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import type { Driver } from '../../session/driver.js';
import { CachedRows } from './cached-rows.js';

const WHOLE = 'whole';

/** The results of one action's `selectAsync` steps, which are kept until it ends. */
export class ActionCaches implements AwaitedRows {
  readonly #caches = new Map<SelectAsyncPlan, Map<string, Cache>>();

  constructor(private readonly driver: Driver) {}

  cacheFor(plan: SelectAsyncPlan, slice?: Slice): Cache {
    const ofPlan = getOrInsert(this.#caches, plan, () => new Map<string, Cache>());
    const key = slice ? `${slice.offset} ${slice.limit}` : WHOLE;
    return getOrInsert(ofPlan, key, () => new CachedRows(this.driver, 'MEMORY_AND_DISK'));
  }

  has(plan: SelectAsyncPlan): boolean {
    return this.#caches.get(plan)?.has(WHOLE) ?? false;
  }

  /** Keeps them past the action, for as long as something refers to the result. */
  retained(): unknown {
    const caches = [...this.#caches.values()];
    this.#caches.clear();
    return caches;
  }

  release(): void {
    for (const ofPlan of this.#caches.values())
      for (const cache of ofPlan.values()) cache.release();
  }
}
