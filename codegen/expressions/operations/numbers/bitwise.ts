import { callSql, infix, joinSql, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { checkSafe, wholeOf } from '../../primitives/bounds.js';
import { derived } from '../../primitives/build.js';
import { castSql, convert, toDouble } from '../../primitives/convert.js';
import { knownNumber, literal } from '../../primitives/scalar.js';

/** The low 32 bits of a number, as JavaScript's bitwise operators take them. */
function toInt32(value: Expression): Expression {
  const known = knownNumber(value);
  if (known !== undefined) return literal(known | 0);
  const whole = wholeOf(checkSafe(value));
  if (whole && whole.type.kind !== 'long') return convert(whole, types.int);
  const long = whole ?? castSql(sql`nanvl(${toDouble(value)} % 4294967296D, 0D)`, types.long);
  return derived(castSql(sql`shiftright(shiftleft(${long}, 32), 32)`, types.int), types.int, [
    value,
  ]);
}

export function bitwise(operator: '&' | '|' | '^'): (a: Expression, b: Expression) => Expression {
  return (a, b) => derived(joinSql(operator, [toInt32(a), toInt32(b)]), types.int, [a, b]);
}

export function shift(side: 'left' | 'right'): (a: Expression, b: Expression) => Expression {
  return (a, b) => derived(callSql(`shift${side}`, [toInt32(a), toInt32(b)]), types.int, [a, b]);
}

export function shiftUnsigned(a: Expression, b: Expression): Expression {
  const unsigned = infix`${toInt32(a)} & 4294967295L`;
  const shifted = sql`shiftright(${unsigned}, ${toInt32(b)} & 31)`;
  return { ...derived(shifted, types.long, [a, b]), bounds: { min: 0, max: 2 ** 32 - 1 } };
}

export function invert(value: Expression): Expression {
  return derived(infix`~${toInt32(value)}`, types.int, [value]);
}
