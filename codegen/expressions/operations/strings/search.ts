import { callSql, infix, sql } from '../../../sql/sql.js';
import type { Expression } from '../../ir/expression.js';
import { boundedInt, FOUND_AT } from '../../primitives/bounds.js';
import { caseSql } from '../../primitives/build.js';
import { byPosition, withHalves } from '../../primitives/halves.js';
import { predicate } from '../../primitives/predicate.js';
import { literal } from '../../primitives/scalar.js';
import { atLeastZero, positionOr } from '../indexing/positions.js';

/** A test that Spark has under this name. None of them reads `%` or `_` as a wildcard. */
export function search(
  name: 'contains' | 'startswith' | 'endswith',
  text: Expression,
  sought: Expression,
): Expression {
  return withHalves([text, sought], (...both) => predicate(callSql(name, both), both));
}

export function indexOfText(value: Expression, target: Expression, from?: Expression): Expression {
  return byPosition([value, target], (text: Expression, sought: Expression) => {
    if (!from) return boundedInt(infix`instr(${text}, ${sought}) - 1`, FOUND_AT, [text, sought]);
    const start = atLeastZero(positionOr(from, literal(0)));
    // `locate` finds the empty string at the beginning, wherever it is told to start.
    const found = caseSql(
      [[infix`${sought} = ''`, sql`length(left(${text}, ${start}))`]],
      infix`locate(${sought}, ${text}, ${start} + 1) - 1`,
    );
    return boundedInt(found, FOUND_AT, [text, sought]);
  });
}

export function lastIndexOf(value: Expression, target: Expression): Expression {
  return byPosition([value, target], (text: Expression, sought: Expression) => {
    const fromEnd = sql`instr(reverse(${text}), reverse(${sought}))`;
    const found = caseSql(
      [[infix`${fromEnd} = 0`, -1]],
      infix`length(${text}) - length(${sought}) - ${fromEnd} + 1`,
    );
    return boundedInt(found, FOUND_AT, [text, sought]);
  });
}
