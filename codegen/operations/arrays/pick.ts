import { expression, type Expression } from '../../expression/expression.js';
import { sql } from '../../sql/sql.js';
import { derived } from '../build.js';
import { elementOf } from '../compose.js';
import { add, subtract } from '../numbers/arithmetic.js';
import { boundedInt, LENGTH } from '../numbers/bounds.js';
import { atLeastZero, sliceRange } from '../positions.js';
import { originOf } from '../rebuild.js';
import { literal } from '../scalar.js';
import { keepingHalves } from '../strings/halves.js';

/** `list.length`. Spark's `size` of null is -1 unless ANSI mode is on. */
export function sizeOf(list: Expression): Expression {
  if (list.items) return literal(list.items.length);
  return boundedInt(sql`array_size(${list.units ?? list})`, LENGTH, [list]);
}

/** The element at a position, or null outside the array. */
export function elementAt(value: Expression, position: Expression): Expression {
  return keepingHalves([value], (list: Expression) => ({
    ...expression(sql`get(${list}, ${position})`, elementOf(list).type, true),
    literals: elementOf(value).literals,
    origin: originOf(value),
  }));
}

export function sliceArray(value: Expression, start?: Expression, end?: Expression): Expression {
  const [from, to] = sliceRange(sizeOf(value), start, end);
  const count = atLeastZero(subtract(to, from));
  return keepingHalves([value], (list: Expression) =>
    derived(sql`slice(${list}, ${add(from, literal(1))}, ${count})`, list.type, [list]),
  );
}
