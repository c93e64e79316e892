/** Keeps a process under 100 requests a minute to a throttled service, however much it waits for. */

const BURST = 15;
const INTERVAL = 60_000 / 82;

/** For each origin, when the requests so far would have been sent at one to each interval. */
const schedules = new Map<string, number>();

/** Counts a request, and gives the milliseconds for which it should be held back. */
export function reserveRequest({ origin }: URL): number {
  const now = performance.now();
  const due = Math.max(schedules.get(origin) ?? now, now) + INTERVAL;
  schedules.set(origin, due);
  return Math.max(due - now - BURST * INTERVAL, 0);
}
