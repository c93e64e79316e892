import { infix, sql } from '../../../sql/sql.js';
import type { Condition } from '../../ir/absence.js';
import { expression, type Expression } from '../../ir/expression.js';
import { soughtAbsence, withAbsence } from '../../primitives/absence.js';
import { boundedInt, LENGTH } from '../../primitives/bounds.js';
import { allOf, derived } from '../../primitives/build.js';
import { elementOf } from '../../primitives/compose.js';
import { keepingHalves } from '../../primitives/halves.js';
import { columnNameOf } from '../../primitives/map-scalars.js';
import { knownNumber, literal } from '../../primitives/scalar.js';
import { add, subtract } from '../numbers/arithmetic.js';
import { atLeastZero, sliceRange } from './positions.js';

/** `list.length`. Spark's `size` of null is -1 unless ANSI mode is on. */
export function sizeOf(list: Expression): Expression {
  if (list.items) return literal(list.items.length);
  return boundedInt(sql`array_size(${list.units ?? list})`, LENGTH, [list]);
}

/** The element at a position, or `undefined` outside the array. */
export function elementAt(value: Expression, position: Expression): Expression {
  const slot = elementOf(value);
  const element = keepingHalves([value], (list: Expression) => ({
    ...expression(sql`get(${list}, ${position})`, slot.type, true),
    literals: slot.literals,
    origin: columnNameOf(value),
  }));
  return withAbsence(element, soughtAbsence(value, slot, isInside(value, position)));
}

function isInside(list: Expression, position: Expression): Condition {
  const known = knownNumber(position);
  const isBeforeEnd = infix`${position} < ${sizeOf(list)}`;
  if (known === undefined) return allOf([infix`${position} >= 0`, isBeforeEnd]);
  return known >= 0 && (known < (list.items?.length ?? list.minLength ?? 0) || isBeforeEnd);
}

export function sliceArray(value: Expression, start?: Expression, end?: Expression): Expression {
  const [from, to] = sliceRange(sizeOf(value), start, end);
  const count = atLeastZero(subtract(to, from));
  return keepingHalves([value], (list: Expression) =>
    derived(sql`slice(${list}, ${add(from, literal(1))}, ${count})`, list.type, [list]),
  );
}
