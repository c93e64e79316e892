import { infix, sql, type Sql } from '../../sql/sql.js';
import { jsTypeOf, types, type JsType } from '../../types/data-type.js';
import { absenceOf, type Nullable } from '../ir/absence.js';
import { expression, type Expression, type ValueSlot } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { eitherAbsence, withAbsence } from './absence.js';
import { eitherBounds, mayBeNaN, wholeOf } from './bounds.js';
import { allOf, anyOf, caseSql, isNotNullSql, isNullSql, NULL } from './build.js';
import { commonSlot, convert } from './convert.js';
import { mayThrow } from './failure.js';
import { keepingHalves } from './halves.js';
import { columnNameOf } from './map-scalars.js';
import { certain, notSql, nullIsFalse, predicate, type Truthiness } from './predicate.js';
import { literal } from './scalar.js';

/** A CASE is extended in place up to this many parts. Copying longer ones would be quadratic. */
const LONGEST_FLAT_CASE = 64;

const FALSY_ONLY_AS_NULL: readonly JsType[] = ['object', 'array', 'Map', 'Date', 'Uint8Array'];

function known(value: boolean): Truthiness {
  const constant = literal(value);
  return { ...constant, whenTruthy: constant.sql, whenFalsy: literal(!value).sql };
}

/** `Boolean(value)`. */
export function truthy(value: Expression): Truthiness {
  if (value.constant) return known(Boolean(value.constant.value));
  const { whenTruthy, whenFalsy } = value;
  const test = truthTest(value);
  return nullIsFalse({
    ...test,
    whenTruthy: whenTruthy ?? test.whenTruthy,
    whenFalsy: whenFalsy ?? test.whenFalsy,
  });
}

function truthTest(value: Expression): Truthiness {
  if (value.type.kind === 'boolean') return predicate(value.sql, [value]);
  if (value.type.kind === 'string') return predicate(infix`${value} <> ''`, [value]);
  if (!['number', 'bigint'].includes(jsTypeOf(value.type))) return not(isNull(value));
  const nonZero = infix`${wholeOf(value) ?? value} <> 0`;
  return predicate(mayBeNaN(value) ? allOf([nonZero, notNaNSql(value)]) : nonZero, [value]);
}

export function notNaNSql(value: Expression): Sql {
  return notSql(sql`isnan(${value})`);
}

/** The SQL for a WHERE or a WHEN, where null already counts as false. */
export function filterSql(value: Expression): Sql {
  return truthy(value).whenTruthy;
}

/** `value == null`. */
export function isNull(value: Expression): Truthiness {
  if (value.type.kind === 'null' || !value.nullable) return known(value.type.kind === 'null');
  const subject = value.time ?? value;
  return { ...certain(isNullSql(subject)), whenFalsy: isNotNullSql(subject) };
}

/** `!value`. */
export function not(value: Expression): Truthiness {
  if (value.constant) return known(!value.constant.value);
  const test = truthy(value);
  return { ...certain(notSql(test.sql)), whenTruthy: test.whenFalsy, whenFalsy: test.whenTruthy };
}

/** `test ? a : b`. */
export function conditional(test: Expression, a: Expression, b: Expression): Expression {
  if (test.constant) return convert(test.constant.value ? a : b, eitherSlot(a, b).type);
  const condition = filterSql(test);
  const nulls = { nullable: a.nullable || b.nullable, absence: eitherAbsence(condition, a, b) };
  return either(a, b, nulls, (x, y) => prependBranch(condition, x, y));
}

/** Keeps `a ? x : b ? y : z` one flat CASE. */
function prependBranch(when: Sql, then: Sql, otherwise: Sql): Sql {
  const [first, ...rest] = otherwise.parts;
  // A piece that two branches share may be computed before the CASE, ahead of the test that guards it.
  const isFlat = first === 'CASE' && rest.length <= LONGEST_FLAT_CASE && !mayThrow(otherwise);
  if (!isFlat) return caseSql([[when, then]], otherwise);
  return { parts: [...caseSql([[when, then]]).parts.slice(0, -1), ...rest], loose: false };
}

function eitherSlot(a: Expression, b: Expression): ValueSlot {
  return commonSlot(a, b) ?? decline('a choice between values of different types');
}

function either(
  a: Expression,
  b: Expression,
  { nullable, absence }: Nullable,
  choose: (a: Sql, b: Sql) => Sql,
): Expression {
  const { type, literals, isOptional } = eitherSlot(a, b);
  const chosen = keepingHalves(
    [convert(a, type), convert(b, type)],
    (x: Expression, y: Expression) => ({
      ...expression(choose(x.sql, y.sql), type, nullable),
      literals,
      isOptional,
      bounds: eitherBounds([x, y]),
      origin: columnNameOf(a) ?? columnNameOf(b),
    }),
  );
  return withAbsence(chosen, absenceOf({ nullable, absence }));
}

/** `a && b`, `a || b` or `a ?? b`. */
export function logical(operator: '&&' | '||' | '??', a: Expression, b: Expression): Expression {
  if (operator === '??') {
    if (!a.nullable) return a;
    if (a.type.kind === 'null') return b;
    if (a.constant) return convert(b, eitherSlot(a, b).type);
    return either(a, b, b, (x, y) => sql`coalesce(${x}, ${y})`);
  }
  const isAnd = operator === '&&';
  // A falsy object is null, so `order.customer && order.customer.name` is a name or null.
  const falsy = FALSY_ONLY_AS_NULL.includes(jsTypeOf(a.type)) ? withAbsence(NULL, absenceOf(a)) : a;
  const chosen = isAnd ? conditional(a, b, falsy) : conditional(a, a, b);
  if (a.constant) return chosen;

  const { nullable, absence } = isAnd ? { ...chosen, nullable: a.nullable || b.nullable } : b;
  const value = { ...chosen, nullable, absence };
  const [left, right] = [truthy(a), truthy(b)];
  // Spark may evaluate the right side of AND and OR first, but never a branch that CASE skips.
  if (mayThrow(b.sql)) return value;

  const [all, any] = isAnd ? [allOf, anyOf] : [anyOf, allOf];
  const isPlain =
    value.type.kind === 'boolean' && a.type.kind === 'boolean' && !(isAnd && a.nullable);
  return {
    ...value,
    sql: isPlain ? all([left.sql, convert(b, types.boolean).sql]) : value.sql,
    whenTruthy: all([left.whenTruthy, right.whenTruthy]),
    whenFalsy: any([left.whenFalsy, right.whenFalsy]),
  };
}
