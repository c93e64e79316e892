import { infix, joinSql, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Bounds, Expression } from '../../ir/expression.js';
import {
  between,
  boundsOf,
  checkSafe,
  INT,
  isWithin,
  mayBeZero,
  SAFE,
  wholeOf,
} from '../../primitives/bounds.js';
import { allOf, call, caseSql, derived } from '../../primitives/build.js';
import { castSql, convert, toDouble } from '../../primitives/convert.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { knownNumber, literal } from '../../primitives/scalar.js';

const COMPUTE = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '/': (x, y) => x / y,
} satisfies Record<string, (x: number, y: number) => number>;

type Rule = (a: Bounds, b: Bounds) => Bounds | undefined;

/** Scaling by less than this cannot shrink a stored integer or decimal to zero. */
const MODERATE: Bounds = { min: 1e-100, max: 1e100 };

export function add(a: Expression, b: Expression): Expression {
  return exactly('+', a, b, (x, y) =>
    between([x.min + y.min, x.max + y.max], x.negativeZero === true && y.negativeZero === true),
  );
}

export function subtract(a: Expression, b: Expression): Expression {
  if (knownNumber(b) === 0 && wholeOf(b) === b) return a;
  return exactly('-', a, b, (x, y) => between([x.min - y.max, x.max - y.min], x.negativeZero));
}

export function multiply(a: Expression, b: Expression): Expression {
  return exactly('*', a, b, (x, y) =>
    between(corners('*', x, y), !keepsSign(a, b) && !keepsSign(b, a)),
  );
}

function corners(operator: '*' | '/', a: Bounds, b: Bounds): number[] {
  return [a.min, a.max].flatMap(x => [b.min, b.max].map(y => COMPUTE[operator](x, y)));
}

/** Whether multiplying or dividing by a factor cannot give -0. */
function keepsSign(value: Expression, factor: Expression): boolean {
  const [x, y] = [boundsOf(value), boundsOf(factor)];
  if (!x || !y || x.negativeZero || y.negativeZero) return false;
  return (x.min >= 0 && y.min >= 0) || (value.type.kind !== 'double' && isWithin(y, MODERATE));
}

/** Integer arithmetic where bounds show that it gives what doubles would, and otherwise doubles. */
function exactly(operator: '+' | '-' | '*', a: Expression, b: Expression, rule: Rule): Expression {
  const compute = COMPUTE[operator];
  const [knownA, knownB] = [knownNumber(a), knownNumber(b)];
  if (knownA !== undefined && knownB !== undefined) return literal(compute(knownA, knownB));

  const [x, y] = [checkSafe(a), checkSafe(b)];
  const [boundsX, boundsY] = [boundsOf(x), boundsOf(y)];
  const bounds = boundsX && boundsY && rule(boundsX, boundsY);
  const [i, j] = [wholeOf(x), wholeOf(y)];
  const whole =
    i && j && bounds && isWithin(bounds, SAFE) ? integers(operator, i, j, bounds) : undefined;
  if (whole && !bounds?.negativeZero) return whole;
  const double = joinSql(operator, [grouped(operator, x), grouped(operator, y)]);
  return { ...derived(double, types.double, [a, b]), bounds, whole };
}

/**
 * An operand as a DOUBLE. Spark takes `(a + b) + c` and `a + (b + c)` for one expression and computes
 * only the first that it meets, though they round differently. Dividing by one keeps them apart.
 */
function grouped(operator: string, operand: Expression): Sql {
  const double = toDouble(operand).sql;
  const regroups = operator !== '-' && double.parts[1] === ` ${operator} `;
  return regroups ? infix`${double} / 1D` : double;
}

function integers(operator: string, a: Expression, b: Expression, bounds: Bounds): Expression {
  const isInt = isWithin(bounds, INT) && a.type.kind !== 'long' && b.type.kind !== 'long';
  const type = isInt ? types.int : types.long;
  // One operand of the wider type is enough, and a constant takes it without a cast.
  const operands =
    a.type.kind === type.kind || b.type.kind === type.kind
      ? [a, b]
      : b.constant
        ? [a, convert(b, type)]
        : [convert(a, type), b];
  const { min, max } = bounds;
  return { ...derived(joinSql(operator, operands), type, [a, b]), bounds: { min, max } };
}

export function divide(a: Expression, b: Expression): Expression {
  const [x, y] = [toDouble(a), toDouble(b)];
  if (mayBeZero(y)) {
    // Spark has no quotient for zero, but `power(0, -1)` is the infinity with that zero's sign.
    const quotient = sql`coalesce(try_divide(${x}, ${y}), ${x} * power(${y}, -1))`;
    return derived(quotient, types.double, [a, b]);
  }
  const [boundsX, boundsY] = [boundsOf(x), boundsOf(y)];
  const bounds = boundsX && boundsY && between(corners('/', boundsX, boundsY), !keepsSign(a, b));
  return { ...derived(infix`${x} / ${y}`, types.double, [a, b]), bounds };
}

export function remainder(a: Expression, b: Expression): Expression {
  const [x, y] = [toDouble(a), toDouble(b)];
  const double = infix`${x} % ${y}`;
  if (mayBeZero(y)) {
    const orNaN = caseSql([[infix`${y} = 0`, infix`${x} * ${doubleSql(NaN)}`]], double);
    return derived(orNaN, types.double, [a, b]);
  }
  const [dividend, divisor, i, j] = [boundsOf(a), boundsOf(y), wholeOf(a), wholeOf(b)];
  if (!dividend || !divisor || !i || !j) return derived(double, types.double, [a, b]);

  const max = Math.max(-divisor.min, divisor.max) - 1;
  const negativeZero = dividend.min < 0 || dividend.negativeZero;
  const bounds = { min: dividend.min < 0 ? -max : 0, max, negativeZero };
  const whole = integers('%', i, j, bounds);
  if (!negativeZero) return whole;
  // The JVM takes the remainder of doubles many times more slowly.
  const isNegativeZero = allOf([infix`${i} < 0`, infix`${whole} = 0`]);
  const signed =
    i === a ? caseSql([[isNegativeZero, doubleSql(-0)]], castSql(whole, types.double)) : double;
  return { ...derived(signed, types.double, [a, b]), bounds, whole };
}

export function power(a: Expression, b: Expression): Expression {
  if (knownNumber(b) === 2) return multiply(toDouble(a), toDouble(a));
  return call('power', [toDouble(a), toDouble(b)], types.double);
}

export function negate(value: Expression): Expression {
  const double = toDouble(value);
  const known = boundsOf(double);
  const whole = wholeOf(value);
  const bounds = known && between([-known.min, -known.max], mayBeZero(double));
  return {
    ...derived(infix`-${double}`, types.double, [value]),
    bounds,
    whole: whole && subtract(literal(0), whole),
  };
}
