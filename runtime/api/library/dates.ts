import type { DateUnit } from '../../../codegen/expressions/calendar/arithmetic.js';
import { calendar } from '../../../codegen/expressions/calendar/functions.js';

/** `R`, or null where one of the `Given` values may be missing. */
export type OrNull<R, Given> = [Extract<Given, null | undefined>] extends [never] ? R : R | null;

/**
 * The type of {@link dates}. A `zone` is an IANA name such as `'Europe/Paris'`, and is UTC if left
 * out. A missing value gives `null`.
 */
export interface Dates {
  /**
   * The Date that some text spells, or `null` if it does not fit the pattern or names no real day.
   *
   * @example
   * orders.select(o => dates.parse(o.category, 'MM/dd/yyyy'));
   */
  parse(text: string | null | undefined, pattern: string, zone?: string): Date | null;

  /**
   * A Date as text. Names are in English.
   *
   * @example
   * orders.select(o => dates.format(o.placedAt, 'd MMM yyyy HH:mm', 'Europe/Paris'));
   */
  format<D extends Date | null | undefined>(
    date: D,
    pattern: string,
    zone?: string,
  ): OrNull<string, D>;

  /**
   * The same time of day, so many days later.
   *
   * @example
   * orders.select(o => dates.addDays(o.placedAt, 30));
   */
  addDays<D extends Date | null | undefined, N extends number | null | undefined>(
    date: D,
    days: N,
    zone?: string,
  ): OrNull<Date, D | N>;

  /**
   * The same day so many months later, or the last day of that month if it is shorter.
   *
   * @example
   * orders.select(o => dates.addMonths(o.placedAt, -1));
   */
  addMonths<D extends Date | null | undefined, N extends number | null | undefined>(
    date: D,
    months: N,
    zone?: string,
  ): OrNull<Date, D | N>;

  /**
   * How many midnights lie between two Dates. It is negative if the second is on an earlier day.
   *
   * @example
   * orders.select(o => dates.daysBetween(o.placedAt, new Date('2030-01-01')));
   */
  daysBetween<A extends Date | null | undefined, B extends Date | null | undefined>(
    from: A,
    to: B,
    zone?: string,
  ): OrNull<number, A | B>;

  /**
   * The start of the year, quarter, month, week, day, hour or minute that a Date is in.
   *
   * @example
   * orders.groupBy(o => dates.startOf(o.placedAt, 'month'));
   */
  startOf<D extends Date | null | undefined>(
    date: D,
    unit: DateUnit,
    zone?: string,
  ): OrNull<Date, D>;

  /**
   * The number of its week by ISO 8601, from 1 to 53.
   *
   * @example
   * orders.groupBy(o => dates.isoWeek(o.placedAt));
   */
  isoWeek<D extends Date | null | undefined>(date: D, zone?: string): OrNull<number, D>;

  /**
   * The year that its ISO week belongs to, which around New Year may not be its own.
   *
   * @example
   * orders.groupBy(o => [dates.isoWeekYear(o.placedAt), dates.isoWeek(o.placedAt)]);
   */
  isoWeekYear<D extends Date | null | undefined>(date: D, zone?: string): OrNull<number, D>;
}

/**
 * Calendar functions that become SQL in a lambda, and give the same values anywhere else.
 *
 * @example
 * orders.where(o => dates.daysBetween(o.placedAt, new Date('2030-01-01')) <= 30);
 */
export const dates = Object.freeze(calendar) as Dates;
