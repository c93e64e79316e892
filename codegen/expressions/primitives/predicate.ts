import { infix, sql, type Sql } from '../../sql/sql.js';
import { types } from '../../types/data-type.js';
import { expression, type Expression } from '../ir/expression.js';
import { anyOf, derived, isNullSql } from './build.js';

/** A boolean that is never null, with SQL for each outcome that a filter can push down. */
export interface Truthiness extends Expression {
  readonly whenTruthy: Sql;
  readonly whenFalsy: Sql;
}

export function notSql(test: Sql): Sql {
  return infix`NOT ${test}`;
}

/** A test whose SQL is never null. */
export function certain(test: Sql): Truthiness {
  return { ...expression(test, types.boolean, false), whenTruthy: test, whenFalsy: notSql(test) };
}

/** A test that gives null when one of its operands is null. */
export function predicate(test: Sql, operands: readonly Expression[]): Truthiness {
  const missing = operands.filter(operand => operand.nullable).map(isNullSql);
  const whenFalsy = anyOf([notSql(test), ...missing]);
  return { ...derived(test, types.boolean, operands), whenTruthy: test, whenFalsy };
}

/** The same test, with false in place of null. */
export function nullIsFalse(test: Truthiness): Truthiness {
  if (!test.nullable) return test;
  const { whenTruthy, whenFalsy } = test;
  return { ...certain(sql`coalesce(${whenTruthy}, false)`), whenTruthy, whenFalsy };
}
