import { sql } from '../../../sql/sql.js';
import { absenceOf, mayBeNullish } from '../../ir/absence.js';
import type { Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import { withAbsence } from '../../primitives/absence.js';
import { call, derived, NULL } from '../../primitives/build.js';
import { equal } from '../../primitives/compare.js';
import { arrayOf, elementOf, isTuple, type Item } from '../../primitives/compose.js';
import { keepingHalves } from '../../primitives/halves.js';
import { logical } from '../../primitives/logic.js';
import { literal } from '../../primitives/scalar.js';
import {
  anything,
  array,
  callback,
  number,
  optionalText,
  overloads,
  position,
  takes,
  takesMany,
  type BuiltIns,
} from '../../primitives/signature.js';
import { elementAt, sizeOf, sliceArray } from '../indexing/pick.js';
import { fromEitherEnd, toPosition } from '../indexing/positions.js';
import { joinItems } from '../strings/concatenate.js';
import { findIndex, includes, indexOf } from './find.js';
import { isAmong } from './is-among.js';
import { filter, map, quantify, stopping } from './iterate.js';
import { capturedItems } from './lookup-methods.js';
import { reduce } from './reduce.js';
import { toSorted } from './sort.js';

function reversed(value: Expression): Expression {
  return keepingHalves([value], (list: Expression) => call('reverse', [list], list.type));
}

/** One level of nesting less. A null stays, as an element. */
function flatten(value: Expression): Expression {
  const inner = elementOf(value);
  if (isTuple(inner)) decline('an array of mixed types');
  if (inner.type.kind !== 'array') return value;
  const onlyNull = arrayOf([{ value: withAbsence(NULL, absenceOf(inner)), spread: false }]);
  const arrays = inner.nullable
    ? map(value, (item: Expression) => logical('??', item, onlyNull))
    : value;
  return keepingHalves([arrays], (list: Expression) =>
    derived(sql`flatten(${list})`, elementOf(list).type, [list]),
  );
}

/** An operand of `concat`, which spreads an array but takes a `null` in its place as one item. */
function concatenated(value: Expression): Item {
  const spread = value.type.kind === 'array' || isTuple(value);
  if (spread && mayBeNullish(value)) decline('`concat` with what may not be an array');
  return { value, spread };
}

export const arrayMethods: BuiltIns = {
  some: takes([array, callback], (list, test) => quantify('exists', list, stopping(test))),
  every: takes([array, callback], (list, test) => quantify('forall', list, stopping(test))),
  filter: takes([array, callback], (list, { test }) => filter(list, test)),
  map: takes([array, callback], (list, body) => map(list, body.call)),
  flatMap: takes([array, callback], (list, body) => flatten(map(list, body.call))),
  flat: takes([array], flatten),
  reduce: overloads(
    takes([array, callback], (list, step) => reduce(list, step)),
    takes([array, callback, anything], reduce),
  ),
  find: takes([array, callback], (list, test) =>
    elementAt(filter(list, stopping(test)), literal(0)),
  ),
  findLast: takes([array, callback], (list, test) =>
    elementAt(reversed(filter(list, stopping(test))), literal(0)),
  ),
  findIndex: takes([array, callback], (list, test) => findIndex('first', list, stopping(test))),
  findLastIndex: takes([array, callback], (list, test) => findIndex('last', list, stopping(test))),
  includes: overloads(
    takes([capturedItems, anything], (items, sought) => isAmong(sought, items)),
    takes([array, anything, position], (list, sought, from) =>
      includes(from ? sliceArray(list, from) : list, sought),
    ),
  ),
  indexOf: takes([array, anything, position], indexOf),
  lastIndexOf: takes([array, anything], (list, sought) =>
    findIndex('last', list, (item: Expression) => equal(item, sought)),
  ),
  at: takes([array, number], (list, index) =>
    elementAt(list, fromEitherEnd(toPosition(index), sizeOf(list))),
  ),
  slice: takes([array, position, position], sliceArray),
  concat: takesMany(anything, values => arrayOf(values.map(concatenated))),
  join: takes([array, optionalText], (list, separator = literal(',')) =>
    joinItems(list, separator),
  ),
  toReversed: takes([array], reversed),
  toSorted: overloads(
    takes([array], list => toSorted(list)),
    takes([array, callback], toSorted),
  ),
};
