import { inputsOf } from './graph.js';
import type { From, Stage } from './table.js';

/**
 * A task does everything since the last shuffle. It holds a process for each step in Node, and is
 * sent with the RDDs behind each cache, which overflows Java's stack after some dozens.
 */
const LONGEST_STAGE = 16;

/** The shuffles that a long query needs only to keep its tasks small. */
export interface Shuffles {
  /** The cuts whose rows are shuffled first. Without that, tasks are sent the plan behind a cut. */
  readonly before: ReadonlySet<From>;
  /** The tables whose rows are shuffled as they are read. */
  readonly after: ReadonlySet<From>;
  /** The stage that computes the rows to be cached. */
  readonly stage: Stage | undefined;
}

/** What the tasks that compute a table do. */
interface Work extends Omit<Stage, 'length'> {
  /** The nearest caches, cuts and steps in Node that they read, each as often as they do. */
  readonly steps: readonly From[];
}

const NO_WORK: Work = { steps: [], placement: undefined };

/**
 * Keeps stages from growing with the rounds of a loop. A union counts the lengths of all its inputs,
 * because that of a query with itself doubles the number of tasks.
 */
export function planShuffles(
  tables: readonly From[],
  cuts: ReadonlySet<From>,
  cached: From | undefined,
): Shuffles {
  const [before, after] = [new Set<From>(), new Set<From>()];
  const stages = new Map<From, Stage>();
  const works = new Map<From, Work>();

  const lengthOf = (steps: readonly From[]): number =>
    steps.reduce((sum, step) => sum + (after.has(step) ? 0 : (stages.get(step)?.length ?? 0)), 0);

  const workOf = (table: From): Work => {
    const inputs = inputsOf(table).map(input => works.get(input) ?? NO_WORK);
    if (table.kind === 'join') {
      // Spark may broadcast either side, and then the other is not shuffled.
      const [longest = []] = inputs
        .map(({ steps }) => steps)
        .sort((a, b) => lengthOf(b) - lengthOf(a));
      return { ...NO_WORK, steps: longest };
    }
    const steps = inputs.flatMap(input => input.steps);
    const placement = table.kind === 'set' ? undefined : inputs[0]?.placement;
    if (table.kind !== 'select') return { steps, placement };
    if (table.groupBy ?? table.distinct ?? table.slice) return NO_WORK;
    if (table.withinPartitions) return { steps, placement: 'sorted' };
    return { steps, placement: table.hint ? 'partitioned' : placement };
  };

  const stageOf = (table: From, { steps, placement }: Work): Stage => {
    if (table.kind === 'view' && table.stage) return table.stage;
    if (cuts.has(table) && !placement) {
      before.add(table);
      return { length: 0, placement };
    }
    for (const step of steps) {
      const stage = stages.get(step);
      if (stage && stage.length > LONGEST_STAGE && stage.placement !== 'sorted') after.add(step);
    }
    return { length: 1 + lengthOf(steps), placement };
  };

  for (const table of tables) {
    const work = workOf(table);
    const isView = table.kind === 'node' || (table.kind === 'view' && table.cuts);
    if (isView || table === cached || cuts.has(table)) {
      const stage = stageOf(table, work);
      stages.set(table, stage);
      works.set(table, { steps: [table], placement: stage.placement });
    } else {
      works.set(table, work);
    }
  }
  return { before, after, stage: cached && stages.get(cached) };
}
