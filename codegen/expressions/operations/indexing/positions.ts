/** Positions in strings and arrays, as INTs that count from 0. */
import { infix, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { boundedInt, boundsOf, isWithin, LENGTH, wholeOf } from '../../primitives/bounds.js';
import { caseSql, nullIfAnyNull } from '../../primitives/build.js';
import { castSql, convert, toDouble } from '../../primitives/convert.js';
import { logical } from '../../primitives/logic.js';
import { knownNumber, literal } from '../../primitives/scalar.js';
import { add } from '../numbers/arithmetic.js';

const POSITION = { min: -LENGTH.max, max: LENGTH.max };

/** A number as built-ins read a position: truncated, NaN as 0, and no further than any length. */
export function toPosition(value: Expression): Expression {
  const { min, max } = POSITION;
  const known = knownNumber(value);
  if (known !== undefined) return literal(Math.max(min, Math.min(Math.trunc(known) || 0, max)));
  const whole = wholeOf(value);
  if (whole && isWithin(boundsOf(whole), POSITION)) return convert(whole, types.int);
  const number = whole ?? sql`nanvl(${toDouble(value)}, 0D)`;
  const clamped = castSql(sql`greatest(least(${number}, ${max}), ${min})`, types.int);
  return nullIfAnyNull([value], boundedInt(clamped, POSITION, []));
}

/** An optional position, which takes the default where it is NULL. */
export function positionOr(value: Expression | undefined, fallback: Expression): Expression {
  return value ? logical('??', toPosition(value), fallback) : fallback;
}

function mayBeNegative(position: Expression): boolean {
  return (boundsOf(position)?.min ?? -1) < 0;
}

export function atLeastZero(position: Expression): Expression {
  if (!mayBeNegative(position)) return position;
  if (position.constant) return literal(0);
  return boundedInt(sql`greatest(${position}, 0)`, LENGTH, []);
}

/** A position that counts from the end when it is negative, as `at` reads it. */
export function fromEitherEnd(position: Expression, length: Expression): Expression {
  if (!mayBeNegative(position)) return position;
  const fromEnd = add(length, position);
  if (position.constant) return fromEnd;
  const either = caseSql([[infix`${position} < 0`, fromEnd]], position.sql);
  return boundedInt(either, POSITION, [position, length]);
}

/** The start and end that `slice` means by its arguments. They may lie past the end. */
export function sliceRange(
  length: Expression,
  start: Expression | undefined,
  end: Expression | undefined,
): [start: Expression, end: Expression] {
  const resolve = (position: Expression): Expression =>
    atLeastZero(fromEitherEnd(position, length));
  return [resolve(positionOr(start, literal(0))), resolve(positionOr(end, length))];
}

/** The position that `list[index]` reads, or null where the number is not a whole one. */
export function toIndex(value: Expression): Expression {
  const known = knownNumber(value);
  if (known !== undefined && !Number.isInteger(known)) return literal(-1);
  const position = toPosition(value);
  if (known !== undefined || wholeOf(value)) return position;
  const exact = caseSql([[infix`${position} = ${toDouble(value)}`, position]]);
  return { ...boundedInt(exact, POSITION, []), nullable: true };
}
