import { infix, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import { expression, type Expression } from '../../ir/expression.js';
import { soughtAbsence, withAbsence } from '../../primitives/absence.js';
import { boundedInt, boundsOf, LENGTH } from '../../primitives/bounds.js';
import { call, caseSql, derived, nullIfAnyNull } from '../../primitives/build.js';
import { byPosition } from '../../primitives/halves.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { literal } from '../../primitives/scalar.js';
import { isAscii, utf16Bytes } from '../../primitives/units.js';
import {
  atLeastZero,
  fromEitherEnd,
  positionOr,
  sliceRange,
  toIndex,
  toPosition,
} from '../indexing/positions.js';
import { add, subtract } from '../numbers/arithmetic.js';
import { extreme } from '../numbers/extremes.js';

/** The number of code points, which for a unit form is the length. */
function codePoints(text: Expression): Expression {
  return boundedInt(sql`length(${text})`, LENGTH, [text]);
}

/** `text.length`. */
export function lengthOf(text: Expression): Expression {
  if (text.narrow) return codePoints(text);
  if (text.units) return boundedInt(sql`length(${text.units})`, LENGTH, [text]);
  const units = sql`shiftright(octet_length(${utf16Bytes(text)}), 1)`;
  return boundedInt(caseSql([[isAscii(text), sql`octet_length(${text})`]], units), LENGTH, [text]);
}

/** The part between two positions that are not negative. */
function part(text: Expression, start: Expression, end?: Expression): Expression {
  const size = end ? [subtract(end, start)] : [];
  const { sql: cut } = call('substring', [text, add(start, literal(1)), ...size], types.string);
  return derived(cut, types.string, [text]);
}

export function sliceText(value: Expression, start?: Expression, end?: Expression): Expression {
  return byPosition([value], (text: Expression) => {
    const [from, to] = sliceRange(codePoints(text), start, end);
    return part(text, from, end && to);
  });
}

export function substring(value: Expression, start?: Expression, end?: Expression): Expression {
  const from = atLeastZero(positionOr(start, literal(0)));
  if (!end) return byPosition([value], (text: Expression) => part(text, from));
  const to = atLeastZero(positionOr(end, literal(LENGTH.max)));
  const isOrdered = (boundsOf(from)?.max ?? Infinity) <= (boundsOf(to)?.min ?? 0);
  return byPosition([value], (text: Expression) =>
    isOrdered
      ? part(text, from, to)
      : part(text, extreme('min', [from, to]), extreme('max', [from, to])),
  );
}

export function substr(value: Expression, start?: Expression, length?: Expression): Expression {
  return byPosition([value], (text: Expression) => {
    const [from] = sliceRange(codePoints(text), start, undefined);
    return part(text, from, length && add(from, positionOr(length, literal(LENGTH.max))));
  });
}

/** One unit, or the empty string outside the text. */
function unitAt(text: Expression, position: Expression): Expression {
  const unit = call('substring', [text, add(position, literal(1)), literal(1)], types.string);
  if ((boundsOf(position)?.min ?? -1) >= 0) return unit;
  return { ...unit, sql: caseSql([[infix`${position} < 0`, sql`left(${text}, 0)`]], unit.sql) };
}

/** One unit, or `undefined` outside the text. */
function unitOrUndefined(
  value: Expression,
  positionIn: (text: Expression) => Expression,
): Expression {
  const unit = byPosition([value], (text: Expression) =>
    expression(sql`nullif(${unitAt(text, positionIn(text))}, '')`, types.string, true),
  );
  return withAbsence(unit, soughtAbsence(value, { nullable: false }, false));
}

export function charAt(value: Expression, index: Expression = literal(0)): Expression {
  return byPosition([value], (text: Expression) => unitAt(text, toPosition(index)));
}

export function characterAt(value: Expression, index: Expression): Expression {
  return unitOrUndefined(value, text => fromEitherEnd(toPosition(index), codePoints(text)));
}

/** `text[index]`. */
export function indexText(value: Expression, index: Expression): Expression {
  return unitOrUndefined(value, () => toIndex(index));
}

export function charCodeAt(text: Expression, index: Expression = literal(0)): Expression {
  const position = toPosition(index);
  const digits = sql`hex(substring(${utf16Bytes(text)}, ${position} * 2 + 1, 2))`;
  const code = caseSql([
    [infix`${position} >= 0`, sql`try_cast(conv(${digits}, 16, 10) AS DOUBLE)`],
  ]);
  const orNaN = sql`coalesce(${code}, ${doubleSql(NaN)})`;
  return nullIfAnyNull([text, index], derived(orNaN, types.double, []));
}
