import { callSql, infix, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { boundsOf, isWithin, LENGTH } from '../../primitives/bounds.js';
import { anyOf, call, caseSql, derived, nullIfAnyNull } from '../../primitives/build.js';
import { toDouble } from '../../primitives/convert.js';
import { throwSql } from '../../primitives/failure.js';
import { byPosition, withHalves } from '../../primitives/halves.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { logical } from '../../primitives/logic.js';
import { literal } from '../../primitives/scalar.js';
import { toPosition } from '../indexing/positions.js';

/** Counts for which `repeat` needs no check. */
const MODEST = { min: 0, max: 2 ** 20 };

export function pad(
  name: 'lpad' | 'rpad',
  value: Expression,
  length: Expression,
  fill: Expression = literal(' '),
): Expression {
  const operands = [value, logical('??', fill, literal(' '))];
  return byPosition(operands, (text: Expression, filler: Expression) => {
    // Spark also cuts a longer text down to the length.
    const wanted = sql`greatest(${toPosition(length)}, length(${text}))`;
    const padded = derived(callSql(name, [text, wanted, filler]), types.string, [text]);
    return nullIfAnyNull([length], padded);
  });
}

export function repeat(value: Expression, count: Expression): Expression {
  const times = toPosition(count);
  return withHalves([value], (text: Expression) => {
    const repeated = call('repeat', [text, times], types.string);
    if (isWithin(boundsOf(count), MODEST)) return repeated;
    const isInvalid = anyOf([
      infix`${times} < 0`,
      infix`${toDouble(count)} = ${doubleSql(Infinity)}`,
      infix`bigint(${times}) * length(${text}) >= ${LENGTH.max}`,
    ]);
    const checked = caseSql(
      [[isInvalid, throwSql('RangeError: Invalid count value')]],
      repeated.sql,
    );
    return nullIfAnyNull([text], derived(checked, types.string, [times]));
  });
}
