import { inputsOf } from './graph.js';
import type { From, Lineage } from './table.js';

/**
 * A task is sent the RDDs and plans behind each cache that it reads, which overflows Java's stack
 * after some dozens. It also holds a process for each step in Node. Only a cut that comes straight
 * after a shuffle leaves all that behind.
 */
const LONGEST_LINEAGE = 16;

/** This many joins or groups add as much to a task as a cache does. */
const OPERATORS_PER_STEP = 4;

/**
 * Groups by the same key need no shuffle between them. Each then takes two pages of its task's
 * memory at once, and a task may have only sixteen.
 */
const MOST_GROUPS = 6;

/** The shuffles that a long query needs only to keep its tasks small. */
export interface Shuffles {
  /** The tables whose rows are shuffled. */
  readonly shuffled: ReadonlySet<From>;
  /** Those among them whose plan is then cut. */
  readonly restarted: ReadonlySet<From>;
  /** The lineage of the rows to be cached. */
  readonly lineage: Lineage | undefined;
}

/** What lies between a table and the nearest caches, cuts and steps in Node. */
interface Work extends Pick<Lineage, 'placement'> {
  /** Those steps, each as often as it is read. */
  readonly steps: readonly From[];
  /** The most joins and groups on the way from any of them. */
  readonly operators: number;
  /** The groups that may share a stage, in order. */
  readonly groups: readonly From[];
}

const NO_WORK: Work = { steps: [], operators: 0, groups: [], placement: undefined };

/**
 * Keeps tasks from growing with the rounds of a loop. A union counts the lineages of all its inputs,
 * because that of a query with itself doubles the number of tasks.
 */
export function planShuffles(
  tables: readonly From[],
  cuts: ReadonlySet<From>,
  cached: From | undefined,
): Shuffles {
  const [shuffled, restarted] = [new Set<From>(), new Set<From>()];
  const lineages = new Map<From, Lineage>();
  const works = new Map<From, Work>();

  const restart = (table: From): void => {
    shuffled.add(table);
    restarted.add(table);
  };
  const lengthOf = (steps: readonly From[]): number =>
    steps
      .filter(step => !restarted.has(step))
      .reduce((sum, step) => sum + (lineages.get(step)?.length ?? 0), 0);

  const workOf = (table: From): Work => {
    const inputs = inputsOf(table).map(input => works.get(input) ?? NO_WORK);
    const most = (measure: (work: Work) => number): Work =>
      inputs.reduce((a, b) => (measure(b) > measure(a) ? b : a), inputs[0] ?? NO_WORK);
    const { operators } = most(work => work.operators);
    const { groups } = most(work => work.groups.length);
    if (table.kind === 'join') {
      const { steps } = most(work => lengthOf(work.steps));
      return { steps, operators: operators + 1, groups, placement: undefined };
    }
    const steps = inputs.flatMap(input => input.steps);
    if (table.kind === 'set') return { ...NO_WORK, steps, operators };
    const work = { steps, operators, groups, placement: inputs[0]?.placement };
    if (table.kind !== 'select') return work;
    if (table.groupBy ?? table.distinct) {
      const last = groups[MOST_GROUPS - 1];
      if (last) shuffled.add(last);
      const since = last ? [table] : [...groups, table];
      return { steps, operators: operators + 1, groups: since, placement: undefined };
    }
    if (table.withinPartitions) return { ...work, placement: 'sorted' };
    return table.hint ? { ...work, placement: 'partitioned' } : work;
  };

  const lineageOf = (table: From, { steps, operators, placement }: Work): Lineage => {
    if (table.kind === 'view' && table.lineage) return table.lineage;
    if (cuts.has(table) && !placement) restart(table);
    for (const step of steps) {
      const earlier = lineages.get(step);
      const isLong = earlier !== undefined && earlier.length > LONGEST_LINEAGE;
      if (isLong && earlier.placement !== 'sorted') restart(step);
    }
    const own = 1 + Math.floor(operators / OPERATORS_PER_STEP);
    return { length: own + lengthOf(steps), placement };
  };

  for (const table of tables) {
    const work = workOf(table);
    const isView = table.kind === 'node' || (table.kind === 'view' && table.cuts);
    if (isView || table === cached || cuts.has(table)) {
      const lineage = lineageOf(table, work);
      lineages.set(table, lineage);
      works.set(table, { ...NO_WORK, steps: [table], placement: lineage.placement });
    } else {
      works.set(table, work);
    }
  }
  return { shuffled, restarted, lineage: cached && lineages.get(cached) };
}
