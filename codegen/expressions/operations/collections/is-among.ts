import type { Primitive } from '../../../analysis/captured.js';
import { render } from '../../../sql/render.js';
import { infix, raw, sql, type Sql } from '../../../sql/sql.js';
import { jsTypeOf } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { mayBeNaN } from '../../primitives/bounds.js';
import { bracket } from '../../primitives/bracket.js';
import { anyOf } from '../../primitives/build.js';
import {
  asString,
  equal,
  matchSql,
  numeric,
  requireByValue,
  stored,
} from '../../primitives/compare.js';
import { toDouble } from '../../primitives/convert.js';
import { isNull, logical } from '../../primitives/logic.js';
import { nullIsFalse, predicate } from '../../primitives/predicate.js';
import { literal } from '../../primitives/scalar.js';
import { toUnits } from '../../primitives/units.js';

export type Scalar = Primitive | Date;

/** Up to this many constants may each be a range of stored values, joined by OR. */
const MOST_RANGES = 32;

/** Whether a constant could equal a value of this expression's type. */
export function isLike(constant: Scalar, { type }: Expression): boolean {
  return (constant instanceof Date ? 'Date' : typeof constant) === jsTypeOf(type);
}

/** `constants.includes(value)`, as an IN that Parquet can skip rows by. */
export function isAmong(value: Expression, constants: readonly Scalar[]): Expression {
  const kind = jsTypeOf(value.type);
  requireByValue(value.type);
  const candidates = [...new Set(constants.filter(constant => isLike(constant, value)))];
  const tests =
    kind === 'string' || kind === 'boolean'
      ? exactTests(value, candidates)
      : numericTests(numeric(value), candidates);
  const found = tests.length > 0 ? nullIsFalse(predicate(anyOf(tests), [value])) : literal(false);
  const [nullish, other] = [null, undefined]
    .filter(known => constants.includes(known))
    .map(literal);
  return nullish ? logical('||', found, other ? isNull(value) : equal(value, nullish)) : found;
}

function inSql(value: Expression, literals: readonly Sql[]): Sql[] {
  // One piece of text, since a list may have 100,000 items.
  return literals.length > 0 ? [infix`${value} IN (${raw(literals.map(render).join(', '))})`] : [];
}

function exactTests(value: Expression, constants: readonly Scalar[]): Sql[] {
  const subject = value.type.kind === 'boolean' ? value : asString(value);
  const items = constants.map(literal);
  const hasHalves = [subject, ...items].some(item => item.units);
  const compared = (side: Expression): Expression => (hasHalves ? toUnits(side) : side);
  const literals = items.map(item => compared(item).sql);
  return inSql(compared(subject), literals);
}

function numericTests(number: Expression, constants: readonly Scalar[]): Sql[] {
  const all = constants.map(constant =>
    typeof constant === 'bigint' ? constant : Number(constant),
  );
  const numbers = all.filter(constant => !Number.isNaN(constant));
  const nan = numbers.length < all.length && mayBeNaN(number) ? [sql`isnan(${number})`] : [];

  const against = (value: Expression): { singles: Sql[]; ranges: Sql[] } => {
    const brackets = numbers.map(constant => bracket(value.type, constant));
    const singles = brackets.flatMap(found =>
      found.equal === 'one' && found.atLeast ? [found.atLeast] : [],
    );
    const ranges = brackets
      .filter(found => found.equal === 'several')
      .flatMap(found => matchSql(value, found) ?? []);
    return { singles: inSql(value, singles), ranges };
  };
  const nearest = against(stored(number));
  const { singles, ranges } =
    nearest.ranges.length > MOST_RANGES ? against(toDouble(number)) : nearest;
  return [...singles, ...ranges, ...nan];
}
