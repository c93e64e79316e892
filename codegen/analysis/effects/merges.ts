import type { Merge } from './write.js';

interface Rule {
  /** The value from which a task starts, given the one that was captured. */
  start(captured: unknown): unknown;
  /** Folds in one task's value. JavaScript's own operators apply, whatever the types really are. */
  combine(total: number, part: number): unknown;
}

// A maximum or minimum can start from the captured value in every task, since repeats do not change
// it.
const extreme = (isBetter: (part: number, total: number) => boolean): Rule => ({
  start: captured => captured,
  combine: (total: number | null | undefined, part) =>
    total === null || total === undefined || Number.isNaN(part) || isBetter(part, total)
      ? part
      : total,
});

const RULES: Record<Merge, Rule> = {
  sum: { start: captured => (typeof captured === 'bigint' ? 0n : 0), combine: (a, b) => a + b },
  text: { start: () => '', combine: (a, b) => a + b },
  max: extreme((part, total) => part > total),
  min: extreme((part, total) => part < total),
  or: { start: () => false, combine: (a, b) => a || b },
  and: { start: () => true, combine: (a, b) => (b ? a : b) },
};

export function startOf(merge: Merge, captured: unknown): unknown {
  return RULES[merge].start(captured);
}

export function mergeValues(merge: Merge, total: unknown, part: unknown): unknown {
  return RULES[merge].combine(total as number, part as number);
}
