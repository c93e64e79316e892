/** What JavaScript makes of `null` and `undefined` where it wants a number or a string. */
import { absenceOf, mayBeNullish, type Absence, type Condition } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import { asMissing } from './absence.js';
import { NULL } from './build.js';
import { testOf } from './conditions.js';
import { conditional, logical } from './logic.js';
import { literal } from './scalar.js';

/** `Number` or `String`. */
export type Conversion = (nullish: null | undefined) => number | string;

/** `a` where a condition holds, and otherwise `b`, with no trace of one that is never chosen. */
export function chooseBy(condition: Condition, a: Expression, b: Expression): Expression {
  if (typeof condition === 'boolean') return condition ? a : b;
  return conditional(testOf(condition), a, b);
}

/** What a conversion gives where a value is NULL. A missing value converts as `null` does. */
export function convertedNull(value: Expression, convert: Conversion): Expression {
  return chooseBy(
    absenceOf(value).isUndefined,
    literal(convert(undefined)),
    literal(convert(null)),
  );
}

/**
 * Converts an operand that `strict` does not let be null. `converted` is its value where it is not
 * NULL. A missing value stays NULL, unless SQL cannot tell it from a `null` or an `undefined` of
 * the lambda's own, in which case it is converted as that would be.
 */
export function required(
  value: Expression,
  converted: Expression,
  convert: Conversion,
): Expression {
  if (!mayBeNullish(value)) return converted;
  const { isNull, isUndefined } = resolveUnknown(absenceOf(value));
  const otherwise = chooseBy(isNull, literal(convert(null)), NULL);
  return logical('??', converted, chooseBy(isUndefined, literal(convert(undefined)), otherwise));
}

function resolveUnknown({ isNull, isUndefined }: Absence): Absence {
  return {
    isNull: isNull === 'unknown' && isUndefined === false ? true : isNull,
    isUndefined: isUndefined === 'unknown' && isNull === false ? true : isUndefined,
  };
}

/** An optional argument. Only `null` is converted, so it is NULL where it takes its default. */
export function unlessDefault(value: Expression, convert: Conversion): Expression {
  const { isNull } = absenceOf(value);
  if (isNull === false) return asMissing(value);
  return logical('??', value, chooseBy(isNull, literal(convert(null)), NULL));
}
