/** Goes between instants and what a clock in some zone shows, by the same rules as Spark. */
import { TypesparkError } from '../../errors/typespark-error.js';
import { memoize } from '../../support/memoize.js';

export const DAY = 86_400_000;

const formatFor = memoize((timeZone: string): Intl.DateTimeFormat => {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch (cause) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `${JSON.stringify(timeZone)} is not a time zone. Use a name such as 'Europe/Paris'.`,
      { cause },
    );
  }
});

/** The one spelling of a zone's name that Java accepts too. */
export function canonicalZone(zone: string): string {
  return zone === 'UTC' ? zone : formatFor(zone).resolvedOptions().timeZone;
}

/** How many milliseconds a zone is ahead of UTC at some instant. */
export function offsetAt(time: number, zone: string): number {
  if (zone === 'UTC') return 0;
  const found = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(formatFor(zone).format(time));
  const [, sign, hours = 0, minutes = 0, seconds = 0] = found ?? [];
  const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return sign === '+' ? size : 0 - size;
}

/** A Date whose UTC fields are what a calendar and a clock in the zone show at this instant. */
export function toWall(date: Date, zone: string): Date {
  if (typeof date !== 'object') {
    throw new TypeError(
      `\`dates\` takes a Date, not a ${typeof date}. Use \`dates.parse\` for text.`,
    );
  }
  const time = date.getTime();
  if (Number.isNaN(time)) throw new RangeError('Invalid time value');
  return new Date(time + offsetAt(time, zone));
}

/**
 * The instant at which a zone's clock shows a time. One that it shows twice is the first. One that
 * it skips comes later by the length of the gap.
 */
export function fromWall(wall: number, zone: string): Date {
  const [before, after] = [offsetAt(wall - DAY, zone), offsetAt(wall + DAY, zone)];
  const holds = (offset: number): boolean => offsetAt(wall - offset, zone) === offset;
  return new Date(wall - (holds(before) || !holds(after) ? before : after));
}

/** `Date.UTC`, which takes the years 0 to 99 for 1900 to 1999, without that. */
export function dayAt(year: number, monthIndex: number, day: number): number {
  return new Date(0).setUTCFullYear(year, monthIndex, day);
}
