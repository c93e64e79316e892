import { rejected } from './livy-error.js';

const UNIT_MS = new Map([
  ['us', 0.001],
  ['', 1],
  ['ms', 1],
  ['s', 1000],
  ['m', 60_000],
  ['min', 60_000],
  ['h', 3_600_000],
  ['d', 86_400_000],
]);

/** Milliseconds in a time such as `30s` or `2h`. */
export function parseDuration(text: string): number {
  const [, amount, unit = ''] = /^(\d+)([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const scale = UNIT_MS.get(unit);
  if (amount === undefined || scale === undefined) throw rejected(`Invalid time string: ${text}`);
  return Number(amount) * scale;
}
