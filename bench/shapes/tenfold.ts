import { compare } from '../support/compare.js';
import { report } from '../support/target.js';

/** `prepare` gives the work for one size, which says whether its answer was right. */
export async function tenfold(
  title: string,
  size: number,
  unit: string,
  prepare: (size: number) => () => Promise<boolean>,
): Promise<void> {
  const [small, large] = [`${size} ${unit}`, `${10 * size} ${unit}`];
  const sides = { [small]: prepare(size), [large]: prepare(10 * size) };
  const seconds = await compare(title, sides, { rounds: 3, same: (one, other) => one && other });
  const growth = (seconds[large] ?? NaN) / (seconds[small] ?? NaN);
  report(`time with ten times the ${unit}`, growth, { atMost: 12 });
}
