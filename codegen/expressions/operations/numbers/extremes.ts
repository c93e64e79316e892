import { callSql, infix, sql, type Sql } from '../../../sql/sql.js';
import { isInteger, types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { between, boundsOf, mayBeNaN, mayBeZero } from '../../primitives/bounds.js';
import type { Branch } from '../../primitives/build.js';
import { allOf, anyOf, caseSql, derived, nullIfAnyNull } from '../../primitives/build.js';
import { commonType, convert } from '../../primitives/convert.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { literal } from '../../primitives/scalar.js';

export type Extreme = 'min' | 'max';

/** `Math.min(…)` or `Math.max(…)`. */
export function extreme(which: Extreme, values: readonly Expression[]): Expression {
  const [first, ...rest] = values;
  if (!first) return literal(Math[which]());
  return rest.reduce((a, b) => ofTwo(which, a, b), first);
}

function ofTwo(which: Extreme, a: Expression, b: Expression): Expression {
  const common = commonType(a.type, b.type);
  const type = common && isInteger(common) ? common : types.double;
  const [x, y] = [convert(a, type), convert(b, type)];
  const both = [x, y];
  const negativeZero = both.some(value => boundsOf(value)?.negativeZero ?? !boundsOf(value));

  const branches: Branch[] = [];
  // To Spark NaN is the greatest number, and the two zeros are a tie.
  const unsure = which === 'min' ? both.filter(mayBeNaN) : [];
  if (unsure.length > 0) {
    branches.push([anyOf(unsure.map(value => sql`isnan(${value})`)), doubleSql(NaN)]);
  }
  if (negativeZero && both.every(mayBeZero)) {
    const zero: Sql = which === 'max' ? infix`${x} + ${y}` : infix`-(-${x} - ${y})`;
    const varying = both.filter(value => !value.constant);
    branches.push([allOf(varying.map(value => infix`${value} = 0`)), zero]);
  }
  const chosen = caseSql(branches, callSql(which === 'max' ? 'greatest' : 'least', both));

  const [p, q] = both.map(boundsOf);
  const bounds =
    p && q && between([Math[which](p.min, q.min), Math[which](p.max, q.max)], negativeZero);
  return nullIfAnyNull(both, { ...derived(chosen, type, both), bounds });
}
