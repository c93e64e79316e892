import { addDays, addMonths, daysBetween, isoWeek, isoWeekYear, startOf } from './arithmetic.js';
import { format, parse } from './text.js';

/** A function that gives null when a value is missing. A missing zone counts as left out. */
function orNull<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Result | null {
  // The parameters with no default are the ones that `length` counts.
  const lacksValue = (args: Args): boolean =>
    Array.from({ length: fn.length }).some((_, index) => (args[index] ?? null) === null);
  return (...args) =>
    lacksValue(args) ? null : fn(...(args.map(arg => arg ?? undefined) as Args));
}

/** What `dates` does in JavaScript. `operations/dates/library.ts` has the same in SQL. */
export const calendar = {
  parse: orNull(parse),
  format: orNull(format),
  addDays: orNull(addDays),
  addMonths: orNull(addMonths),
  daysBetween: orNull(daysBetween),
  startOf: orNull(startOf),
  isoWeek: orNull(isoWeek),
  isoWeekYear: orNull(isoWeekYear),
};
