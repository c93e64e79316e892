import { inspect, isDeepStrictEqual } from 'node:util';
import { median } from './statistics.js';

/** One way of doing the work. */
export interface Side<Answer> {
  /** Timed, unless it calls `took`, as work that is timed in another process does. */
  readonly run: (took: (seconds: number) => void) => Answer | Promise<Answer>;
  /** Not timed: gives the answer in place of what `run` returned, say by reading what it wrote. */
  readonly answer?: () => Answer | Promise<Answer>;
}

export interface CompareOptions<Answer> {
  /** Timed rounds. By default, 5. */
  readonly rounds?: number;
  /** Rounds before those, in which the JVM compiles what each side uses. By default, 1. */
  readonly warmUps?: number;
  /** Whether two sides agree. By default, deep equality. */
  readonly same?: (first: Answer, other: Answer) => boolean;
}

/**
 * Times several ways of doing one piece of work, and fails unless they give the same answer. It
 * prints each side's median and returns them, in seconds, for `report` to turn into ratios.
 *
 * @example
 * const seconds = await compare('Counting', { typespark: () => query.count(), sql: countBySql });
 * report('time against SQL', seconds.typespark / seconds.sql, { atMost: 1.1, aim: 1 });
 */
export async function compare<Name extends string, Answer>(
  title: string,
  sides: Record<Name, Side<Answer> | Side<Answer>['run']>,
  { rounds = 5, warmUps = 1, same = isDeepStrictEqual }: CompareOptions<Answer> = {},
): Promise<Record<Name, number>> {
  console.log(`\n${title}`);
  const entries = Object.entries<Side<Answer> | Side<Answer>['run']>(sides).map(([name, side]) => ({
    name,
    side: typeof side === 'function' ? { run: side } : side,
    times: [] as number[],
  }));

  for (let round = 0; round < warmUps + rounds; round++) {
    let first: { name: string; answer: Answer } | undefined;
    // The order alternates, so that no side always runs on what another has warmed.
    for (const { name, side, times } of round % 2 === 0 ? entries : entries.toReversed()) {
      const { answer, seconds } = await measure(side);
      if (round >= warmUps) times.push(seconds);
      if (first && !same(first.answer, answer)) throw disagreement(title, first, { name, answer });
      first ??= { name, answer };
    }
  }

  const width = Math.max(...entries.map(({ name }) => name.length));
  for (const { name, times } of entries) {
    const range = `${duration(Math.min(...times))} to ${duration(Math.max(...times))}`;
    console.log(`  ${name.padEnd(width)}  ${duration(median(times)).padStart(9)}   (${range})`);
  }
  const medians = entries.map(({ name, times }) => [name, median(times)]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

async function measure<Answer>(side: Side<Answer>): Promise<{ answer: Answer; seconds: number }> {
  let reported: number | undefined;
  const started = performance.now();
  const result = await side.run(seconds => (reported = seconds));
  const seconds = reported ?? (performance.now() - started) / 1000;
  return { answer: side.answer ? await side.answer() : result, seconds };
}

function disagreement(title: string, ...sides: { name: string; answer: unknown }[]): Error {
  const answers = sides.map(
    ({ name, answer }) => `${name}: ${inspect(answer, { maxArrayLength: 5 })}`,
  );
  return new Error(`${title}: the answers differ.\n${answers.join('\n')}`);
}

function duration(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toFixed(2)} s`;
}
