/** What a NULL stands for, in objects as well as expressions. See {@link Absence}. */
import type { Absence, Condition, Nullable } from '../ir/absence.js';
import { absenceOf, ALWAYS_UNDEFINED } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import { plainType } from '../ir/slots.js';
import { asMissing, chooseAbsence, withAbsence } from '../primitives/absence.js';
import { conjunction, disjunction } from '../primitives/conditions.js';
import { filterSql, isNull, not } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { isData, type Data, type Value } from './value.js';

export function nullableOf(value: Value): Nullable {
  if (value.kind === 'expression') return value;
  if (value.kind !== 'shape') return { nullable: false };
  return { nullable: value.present !== undefined, absence: value.absence };
}

/** `value == null`. */
export function isAbsent(value: Value): Expression {
  if (value.kind === 'expression') return isNull(value);
  return value.kind === 'shape' && value.present ? not(value.present) : literal(false);
}

/** Where a value is truthy. */
export function conditionOf(test: Expression): Condition {
  return test.constant ? Boolean(test.constant.value) : filterSql(test);
}

/** Where a value is JavaScript's own `null` or `undefined`, and not just missing. */
export function whenNullish(value: Value): Condition {
  const absence = absenceOf(nullableOf(value));
  return conjunction(
    conditionOf(isAbsent(value)),
    disjunction(absence.isNull, absence.isUndefined),
  );
}

/** The same value, with another meaning for its NULL. */
export function absentAs<T extends Value>(value: T, absence: Absence): T | Data {
  if (!isData(value)) return value;
  if (value.kind === 'expression') return withAbsence(value, absence);
  return value.present ? { ...value, absence } : value;
}

/** A value that is NULL wherever a condition holds, with that NULL standing for `undefined`. */
export function undefinedWhere<T extends Value>(condition: Condition, value: T): T | Data {
  if (typeof condition === 'boolean') return condition ? literal(undefined) : value;
  return absentAs(value, chooseAbsence(condition, ALWAYS_UNDEFINED, absenceOf(nullableOf(value))));
}

/** What a lambda returned, as a row, in which `null` and `undefined` are both missing values. */
export function asReturned(data: Data): Data {
  if (data.kind === 'expression') {
    return {
      ...asMissing(data),
      type: plainType(data.type),
      literals: undefined,
      isOptional: undefined,
    };
  }
  const parts = data.parts.map(part => ({
    ...part,
    value: asReturned(part.value),
    isReordered: undefined,
  }));
  return { ...data, parts, absence: undefined };
}
