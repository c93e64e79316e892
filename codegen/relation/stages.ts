import { inputsOf } from './graph.js';
import type { From, Stage } from './table.js';

/**
 * A task does everything since the last shuffle. It holds a process for each step in Node, and is
 * sent with the RDDs behind each cache and cut, which overflows Java's stack after some dozens.
 */
const LONGEST_STAGE = 16;

/** The caches, cuts and steps in Node that a table's tasks read, each as often as they do. */
interface Reads {
  readonly steps: readonly From[];
  readonly sorted: boolean;
}

const NOTHING: Reads = { steps: [], sorted: false };

/**
 * Finds the tables to shuffle so that no stage grows with the rounds of a loop. A union counts the
 * lengths of all its inputs, because one of a query with itself doubles the number of tasks.
 *
 * `ends` are the tables whose plans are cut. The result also has the stage of each of those.
 */
export function planStages(
  tables: readonly From[],
  ends: ReadonlySet<From>,
): { shuffles: ReadonlySet<From>; stages: ReadonlyMap<From, Stage> } {
  const shuffles = new Set<From>();
  const stages = new Map<From, Stage>();
  const reads = new Map<From, Reads>();

  const lengthOf = (steps: readonly From[]): number =>
    steps.reduce(
      (sum, step) => sum + (shuffles.has(step) ? 0 : (stages.get(step)?.length ?? 0)),
      0,
    );

  const readsOf = (table: From): Reads => {
    const inputs = inputsOf(table).map(input => reads.get(input) ?? NOTHING);
    if (table.kind === 'join') {
      // Spark may broadcast either side, and then the other is not shuffled.
      const [longest] = inputs.toSorted((a, b) => lengthOf(b.steps) - lengthOf(a.steps));
      return longest ?? NOTHING;
    }
    const isSelect = table.kind === 'select';
    if (isSelect && (table.groupBy ?? table.distinct ?? table.slice)) return NOTHING;
    return {
      steps: inputs.flatMap(input => input.steps),
      sorted:
        table.kind !== 'set' &&
        ((isSelect && table.withinPartitions) || inputs.some(input => input.sorted)),
    };
  };

  for (const table of tables) {
    const { steps, sorted } = readsOf(table);
    const kept = table.kind === 'view' ? table.stage : undefined;
    const isStep =
      ends.has(table) || table.kind === 'node' || (table.kind === 'view' && table.cuts);
    if (!isStep) {
      reads.set(table, { steps, sorted });
      continue;
    }
    for (const step of steps) {
      const stage = stages.get(step);
      if (stage && stage.length > LONGEST_STAGE && !stage.sorted) shuffles.add(step);
    }
    const stage = kept ?? { length: 1 + lengthOf(steps), sorted };
    stages.set(table, stage);
    reads.set(table, { steps: [table], sorted: stage.sorted });
  }
  return { shuffles, stages };
}
