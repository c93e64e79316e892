import { callSql, infix, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Bounds, Expression } from '../../ir/expression.js';
import { boundedInt, boundsOf, mayBeNaN } from '../../primitives/bounds.js';
import { caseSql, derived, nullIfAnyNull, quoted } from '../../primitives/build.js';
import { conditional } from '../../primitives/logic.js';
import { certain } from '../../primitives/predicate.js';
import { literal } from '../../primitives/scalar.js';
import { date, takes, type BuiltIn, type BuiltIns } from '../../primitives/signature.js';
import { timeOf, VALID_TIME } from '../../primitives/time.js';
import { clockSql, wallOf, type Wall } from './wall.js';

interface Part {
  readonly read: (wall: Wall) => Sql;
  /** Its bounds, given those of the Date's time. */
  readonly bounds: (time: Bounds) => Bounds;
}

const from = (min: number, max: number) => (): Bounds => ({ min, max });

/** A year more on each side, for the zone. */
const years = ({ min, max }: Bounds): Bounds => ({
  min: new Date(min).getUTCFullYear() - 1,
  max: new Date(max).getUTCFullYear() + 1,
});

const clockPart = (unit: number, count: number): Part => ({
  read: wall => clockSql(wall, unit, count),
  bounds: from(0, count - 1),
});

const PARTS = {
  FullYear: { read: ({ day }) => sql`year(${day})`, bounds: years },
  Month: { read: ({ day }) => infix`month(${day}) - 1`, bounds: from(0, 11) },
  Date: { read: ({ day }) => sql`day(${day})`, bounds: from(1, 31) },
  Day: { read: ({ day }) => infix`dayofweek(${day}) - 1`, bounds: from(0, 6) },
  Hours: clockPart(3_600_000, 24),
  Minutes: clockPart(60_000, 60),
  Seconds: clockPart(1000, 60),
  Milliseconds: clockPart(1, 1000),
} satisfies Record<string, Part>;

function getter({ read, bounds }: Part, zone: 'utc' | 'local'): BuiltIn {
  return takes([date], (value, { timeZone }) => {
    const time = timeOf(value);
    const wall = wallOf(value, zone === 'utc' ? 'UTC' : timeZone);
    const part = boundedInt(read(wall), bounds(boundsOf(time) ?? VALID_TIME), [value]);
    return mayBeNaN(time) ? conditional(certain(sql`isnan(${time})`), literal(NaN), part) : part;
  });
}

function toISOString(value: Expression): Expression {
  const wall = wallOf(value, 'UTC');
  const year = PARTS.FullYear.read(wall);
  const yearFormat = caseSql(
    [[infix`${year} BETWEEN 0 AND 9999`, quoted('%04d')]],
    quoted('%+07d'),
  );
  const { Date: day, Hours, Minutes, Seconds, Milliseconds } = PARTS;
  const text = callSql('format_string', [
    sql`concat(${yearFormat}, '-%02d-%02dT%02d:%02d:%02d.%03dZ')`,
    year,
    sql`month(${wall.day})`,
    ...[day, Hours, Minutes, Seconds, Milliseconds].map(part => part.read(wall)),
  ]);
  return { ...nullIfAnyNull([value], derived(text, types.string, [])), narrow: true };
}

export const dateMethods: BuiltIns = {
  getTime: takes([date], timeOf),
  valueOf: takes([date], timeOf),
  toISOString: takes([date], toISOString),
  ...Object.fromEntries(
    Object.entries(PARTS).flatMap(([name, part]) => [
      [`get${name}`, getter(part, 'local')],
      [`getUTC${name}`, getter(part, 'utc')],
    ]),
  ),
};
