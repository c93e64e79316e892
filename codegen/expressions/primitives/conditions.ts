/** Logic on conditions. One that is the same for every row is folded here, and adds no SQL. */
import { infix } from '../../sql/sql.js';
import { types } from '../../types/data-type.js';
import type { Condition } from '../ir/absence.js';
import { expression, type Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { allOf, anyOf, caseSql, isNotNullSql, isNullSql } from './build.js';
import { mayThrow } from './failure.js';
import { literal } from './scalar.js';

export function negation(condition: Condition): Condition {
  if (typeof condition === 'boolean') return !condition;
  return condition === 'unknown' ? condition : infix`${condition} IS NOT TRUE`;
}

export function conjunction(a: Condition, b: Condition): Condition {
  if (typeof a === 'boolean') return a && b;
  if (typeof b === 'boolean') return b && a;
  return a === 'unknown' || b === 'unknown' ? 'unknown' : allOf([a, b]);
}

export function disjunction(a: Condition, b: Condition): Condition {
  if (typeof a === 'boolean') return a || b;
  if (typeof b === 'boolean') return b || a;
  return a === 'unknown' || b === 'unknown' ? 'unknown' : anyOf([a, b]);
}

/** `test ? a : b`. */
export function choice(test: Condition, a: Condition, b: Condition): Condition {
  if (a === b || test === true) return a;
  if (test === false) return b;
  if (typeof a === 'boolean') return a ? disjunction(test, b) : conjunction(negation(test), b);
  if (typeof b === 'boolean') return b ? disjunction(negation(test), a) : conjunction(test, a);
  if (test === 'unknown' || a === 'unknown' || b === 'unknown') return 'unknown';
  return caseSql([[test, a]], b);
}

export function whenAbsent(value: Expression): Condition {
  if (!value.nullable || value.type.kind === 'null') return value.nullable;
  return isNullSql(value.time ?? value.units ?? value);
}

export function whenPresent(value: Expression): Condition {
  if (!value.nullable || value.type.kind === 'null') return !value.nullable;
  return isNotNullSql(value.time ?? value.units ?? value);
}

/**
 * A condition as a boolean value. One that can throw is declined: `render` computes repeated SQL
 * once, which could move the part that throws ahead of its guard.
 */
export function testOf(condition: Condition): Expression {
  if (typeof condition === 'boolean') return literal(condition);
  if (condition === 'unknown' || mayThrow(condition)) decline('telling `null` from `undefined`');
  return expression(condition, types.boolean, true);
}
