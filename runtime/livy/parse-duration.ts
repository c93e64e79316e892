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

/** The milliseconds in a time as Livy writes it, such as `30s` or `2h`, if it is one. */
export function millisecondsIn(time: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+)([a-z]*)$/.exec(time.toLowerCase()) ?? [];
  const scale = UNIT_MS.get(unit);
  return amount === undefined || scale === undefined ? undefined : Number(amount) * scale;
}
