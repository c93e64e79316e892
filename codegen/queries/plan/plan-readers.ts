import { TypesparkError } from '../../errors/typespark-error.js';
import type { Plan, UnionPlan } from './plan.js';

/** Spark is slow on this many, and a longer query is nearly always a loop over rows. */
const MOST_STEPS = 5000;

/** How many steps read each step of a query, counted before any of it is compiled. */
export class PlanReaders {
  readonly #readers = new Map<Plan, number>();
  readonly #seen = new Set<Plan>();

  /** Counts back as far as the sources and caches. `readers` is how often the query itself is read. */
  add(root: Plan, readers = 1): void {
    this.#addReaders(root, readers);
    const before = this.#seen.size;
    const pending = [root];
    for (let plan = pending.pop(); plan; plan = pending.pop()) {
      if (this.#seen.has(plan) || !('input' in plan)) continue;
      if (plan.kind === 'cache' && !plan.cache.released) continue;
      this.#seen.add(plan);
      for (const input of 'other' in plan ? [plan.input, plan.other] : [plan.input]) {
        this.#addReaders(input, 1);
        pending.push(input);
      }
    }
    requireShort(this.#seen.size - before);
  }

  /**
   * The inputs of a union in order, looking through the unions among them, such as a loop makes. One
   * that something else reads too stays whole, so that it is compiled once.
   */
  inputsOf(union: UnionPlan): Plan[] {
    const inputs: Plan[] = [];
    const pending = [union.other, union.input];
    for (let plan = pending.pop(); plan; plan = pending.pop()) {
      if (plan.kind === 'union' && !this.hasSeveralReaders(plan)) {
        pending.push(plan.other, plan.input);
      } else {
        inputs.push(plan);
      }
    }
    return inputs;
  }

  hasSeveralReaders(plan: Plan): boolean {
    return (this.#readers.get(plan) ?? 0) > 1;
  }

  #addReaders(plan: Plan, count: number): void {
    this.#readers.set(plan, (this.#readers.get(plan) ?? 0) + count);
  }
}

function requireShort(steps: number): void {
  if (steps <= MOST_STEPS) return;
  throw new TypesparkError(
    'INVALID_QUERY',
    `This query has ${steps} steps, and the most is ${MOST_STEPS}. Call \`cache()\` every so often, ` +
      'since steps before a cache do not count. In place of a union for each row or file, push all ' +
      'the rows at once, or read the whole folder.',
  );
}
