/**
 * A Date holds milliseconds and a TIMESTAMP microseconds. What is left over is kept beside a Date on
 * an executor, so that a function which returns that same Date, unchanged, gives Spark's value back.
 */
const exact = new WeakMap<Date, { readonly time: number; readonly microseconds: bigint }>();

export function keepMicroseconds(date: Date, microseconds: bigint): void {
  exact.set(date, { time: date.getTime(), microseconds });
}

/** The microseconds since 1970 that a Date stands for. */
export function microsecondsOf(date: Date): bigint {
  const [time, kept] = [date.getTime(), exact.get(date)];
  return kept?.time === time ? kept.microseconds : BigInt(time) * 1000n;
}
