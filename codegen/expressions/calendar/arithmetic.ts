/** The functions of `dates` that count in days, weeks and months, in JavaScript. */
import { TypesparkError } from '../../errors/typespark-error.js';
import { DAY, dayAt, fromWall, toWall } from './zones.js';

/** The most that can be added at once: some thousands of years, so that no type overflows. */
export const MOST_DAYS = 3_000_000;
export const MOST_MONTHS = 100_000;

/**
 * What `dates.startOf` goes back to the start of. A week starts on Monday.
 *
 * @example
 * const unit: DateUnit = 'month';
 */
export type DateUnit = 'year' | 'quarter' | 'month' | 'week' | 'day' | 'hour' | 'minute';

const UNITS: readonly string[] = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'];

/** The units that a clock shows, in milliseconds. */
export const CLOCK_UNITS: Partial<Record<DateUnit, number>> = { hour: 3_600_000, minute: 60_000 };

export function unitOf(unit: string): DateUnit {
  if (UNITS.includes(unit)) return unit as DateUnit;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `${JSON.stringify(unit)} is not a unit of \`dates.startOf\`. Use one of ${UNITS.join(', ')}.`,
  );
}

export function tooMany(most: number): string {
  return `The number to add to a date must be from -${most} to ${most}.`;
}

function whole(count: number, most: number): number {
  if (Math.abs(count) <= most) return Math.trunc(count);
  throw new RangeError(tooMany(most));
}

const dayNumber = (wall: Date): number => Math.floor(wall.getTime() / DAY);
const remainder = (time: number, unit: number): number => time - Math.floor(time / unit) * unit;
const mondayOf = (wall: Date): number => (dayNumber(wall) - ((wall.getUTCDay() + 6) % 7)) * DAY;

export function addDays(date: Date, days: number, zone = 'UTC'): Date {
  return fromWall(toWall(date, zone).getTime() + whole(days, MOST_DAYS) * DAY, zone);
}

export function addMonths(date: Date, months: number, zone = 'UTC'): Date {
  const wall = toWall(date, zone);
  const [year, month] = [wall.getUTCFullYear(), wall.getUTCMonth() + whole(months, MOST_MONTHS)];
  const midnight = Math.min(dayAt(year, month, wall.getUTCDate()), dayAt(year, month + 1, 0));
  return fromWall(midnight + remainder(wall.getTime(), DAY), zone);
}

export function daysBetween(from: Date, to: Date, zone = 'UTC'): number {
  return dayNumber(toWall(to, zone)) - dayNumber(toWall(from, zone));
}

export function startOf(date: Date, unit: DateUnit, zone = 'UTC'): Date {
  const wall = toWall(date, zone);
  const length = CLOCK_UNITS[unitOf(unit)];
  // Going back from the instant keeps apart the two hours that a clock shows twice in autumn.
  if (length) return new Date(date.getTime() - remainder(wall.getTime(), length));
  if (unit === 'week') return fromWall(mondayOf(wall), zone);
  if (unit === 'day') return fromWall(dayNumber(wall) * DAY, zone);
  const month = wall.getUTCMonth();
  const first = unit === 'year' ? 0 : unit === 'quarter' ? month - (month % 3) : month;
  return fromWall(dayAt(wall.getUTCFullYear(), first, 1), zone);
}

/** A week belongs to the year of its Thursday. */
const thursdayOf = (date: Date, zone: string): Date =>
  new Date(mondayOf(toWall(date, zone)) + 3 * DAY);

export function isoWeek(date: Date, zone = 'UTC'): number {
  const thursday = thursdayOf(date, zone);
  return Math.floor((thursday.getTime() - dayAt(thursday.getUTCFullYear(), 0, 1)) / DAY / 7) + 1;
}

export function isoWeekYear(date: Date, zone = 'UTC'): number {
  return thursdayOf(date, zone).getUTCFullYear();
}
