/** Keeps track of what a NULL stands for. See {@link Absence}. */
import type { Absence, Condition, Nullable } from '../ir/absence.js';
import { absenceOf, ALWAYS_UNDEFINED, mayBeNullish, MISSING } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import { choice, conjunction, disjunction, whenPresent } from './conditions.js';

/** The same SQL, with another meaning for its NULL. */
export function withAbsence(value: Expression, absence: Absence): Expression {
  const before = absenceOf(value);
  const isSame = before.isNull === absence.isNull && before.isUndefined === absence.isUndefined;
  return isSame || !value.nullable ? value : { ...value, absence, constant: undefined };
}

/** The same value, with `null` and `undefined` taken for missing. */
export function asMissing(value: Expression): Expression {
  return withAbsence(value, MISSING);
}

export function chooseAbsence(test: Condition, a: Absence, b: Absence): Absence {
  return {
    isNull: choice(test, a.isNull, b.isNull),
    isUndefined: choice(test, a.isUndefined, b.isUndefined),
  };
}

/** The absence of `test ? a : b`. */
export function eitherAbsence(test: Condition, a: Nullable, b: Nullable): Absence {
  if (!a.nullable || !b.nullable) return absenceOf(a.nullable ? a : b);
  return chooseAbsence(test, absenceOf(a), absenceOf(b));
}

/** The absence of a part that was read from `holder`. Every part of a NULL is missing. */
export function partAbsence(holder: Expression, part: Nullable): Absence {
  return mayBeNullish(part)
    ? chooseAbsence(whenPresent(holder), absenceOf(part), MISSING)
    : MISSING;
}

/** The absence of what was looked for in `holder`, which is `undefined` where it has no such part. */
export function soughtAbsence(holder: Expression, part: Nullable, isFound: Condition): Absence {
  const inside = eitherAbsence(isFound, part, { nullable: true, absence: ALWAYS_UNDEFINED });
  return isFound === true
    ? partAbsence(holder, part)
    : partAbsence(holder, { nullable: true, absence: inside });
}

/** Whether one of two NULLs is `null` and the other `undefined`, so that `===` is false. */
export function differInKind(a: Absence, b: Absence): Condition {
  return disjunction(conjunction(a.isNull, b.isUndefined), conjunction(a.isUndefined, b.isNull));
}
