import { infix, sql, type Sql } from '../../../sql/sql.js';
import { isInteger, types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { between, boundsOf, checkSafe, INT, isWithin } from '../../primitives/bounds.js';
import { allOf, call, caseSql, derived, nullIfAnyNull } from '../../primitives/build.js';
import { castSql, convert, toDouble } from '../../primitives/convert.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { notNaNSql } from '../../primitives/logic.js';
import type { BuiltIn, BuiltIns } from '../../primitives/signature.js';
import { number, takes, takesMany, takesOne } from '../../primitives/signature.js';
import { power } from './arithmetic.js';
import { extreme } from './extremes.js';
import { roundTo } from './rounding.js';

/** A function that Spark takes from Java's `Math` as it is. */
const same = (name: string): BuiltIn =>
  takesOne(number, value => call(name, [toDouble(value)], types.double));

/** Spark's logarithms give null at and below the point where JavaScript's give -Infinity. */
const logarithm = (pole: number, compute: (value: Sql) => Sql): BuiltIn =>
  takesOne(number, value => {
    const x = toDouble(value).sql;
    const result = caseSql(
      [
        [infix`${x} = ${pole}`, doubleSql(-Infinity)],
        [infix`${x} < ${pole}`, doubleSql(NaN)],
      ],
      compute(x),
    );
    return derived(result, types.double, [value]);
  });

/** Spark divides by `ln(2)`, which misses some powers of two. */
function log2(value: Sql): Sql {
  const near = sql`log2(${value})`;
  return caseSql([[infix`power(2, rint(${near})) = ${value}`, sql`rint(${near})`]], near);
}

function abs(value: Expression): Expression {
  const checked = checkSafe(value);
  const known = boundsOf(checked);
  const bounds = known && between([0, Math.max(-known.min, known.max)]);
  const isInt = isWithin(bounds, INT) && value.type.kind !== 'long';
  const type = isInteger(value.type) ? (isInt ? types.int : types.long) : types.double;
  return { ...call('abs', [convert(checked, type)], type), bounds };
}

/** Spark turns -0 into 0 first, which flips the angles along the x axis. */
function atan2(y: Expression, x: Expression): Expression {
  const signOf = (value: Expression): Sql => sql`signum(${value} + power(${value}, -1))`;
  const onAxis = allOf([infix`${y} = 0`, notNaNSql(x)]);
  const angle = infix`${signOf(y)} * ${caseSql([[infix`${signOf(x)} < 0`, sql`pi()`]], doubleSql(0))}`;
  const result = caseSql([[onAxis, angle]], sql`atan2(${y}, ${x})`);
  return nullIfAnyNull([x], derived(result, types.double, [y]));
}

export const mathFunctions: BuiltIns = {
  abs: takesOne(number, abs),
  sign: same('signum'),
  floor: takesOne(number, value => roundTo('floor', value)),
  ceil: takesOne(number, value => roundTo('ceil', value)),
  round: takesOne(number, value => roundTo('round', value)),
  trunc: takesOne(number, value => roundTo('trunc', value)),
  fround: takesOne(number, value =>
    derived(castSql(toDouble(value), types.float), types.float, [value]),
  ),
  min: takesMany(number, values => extreme('min', values)),
  max: takesMany(number, values => extreme('max', values)),
  sqrt: same('sqrt'),
  cbrt: same('cbrt'),
  pow: takes([number, number], power),
  hypot: takes([number, number], (a, b) => call('hypot', [toDouble(a), toDouble(b)], types.double)),
  exp: same('exp'),
  expm1: same('expm1'),
  log: logarithm(0, value => sql`ln(${value})`),
  log2: logarithm(0, log2),
  log10: logarithm(0, value => sql`log10(${value})`),
  log1p: logarithm(-1, value => sql`log1p(${value})`),
  sin: same('sin'),
  cos: same('cos'),
  tan: same('tan'),
  asin: same('asin'),
  acos: same('acos'),
  atan: same('atan'),
  atan2: takes([number, number], (y, x) => atan2(toDouble(y), toDouble(x))),
  sinh: same('sinh'),
  cosh: same('cosh'),
  tanh: same('tanh'),
};
