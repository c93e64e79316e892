import type { Plan, UnionPlan } from './plan.js';

/** Finds the inputs of a union, looking through the unions among them, such as a loop makes. */
export class Unions {
  readonly #readers = new Map<Plan, number>();
  readonly #seen = new Set<Plan>();

  /** Counts the readers of each step of a query, up to its caches. */
  survey(root: Plan): void {
    const pending = [root];
    for (let plan = pending.pop(); plan; plan = pending.pop()) {
      if (this.#seen.has(plan) || plan.kind === 'source') continue;
      if (plan.kind === 'cache' && !plan.cache.released) continue;
      this.#seen.add(plan);
      for (const input of 'other' in plan ? [plan.input, plan.other] : [plan.input]) {
        this.#readers.set(input, (this.#readers.get(input) ?? 0) + 1);
        pending.push(input);
      }
    }
  }

  /** In order. A union that something else reads too stays whole, so that it is compiled once. */
  inputsOf(union: UnionPlan): Plan[] {
    const inputs: Plan[] = [];
    const pending = [union.other, union.input];
    for (let plan = pending.pop(); plan; plan = pending.pop()) {
      if (plan.kind === 'union' && this.#readers.get(plan) === 1) {
        pending.push(plan.other, plan.input);
      } else {
        inputs.push(plan);
      }
    }
    return inputs;
  }
}
