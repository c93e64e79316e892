import { infix, sql, type Sql } from '../../../sql/sql.js';
import { isInteger, types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import type { Callback } from '../../ir/operand.js';
import { boundedInt, FOUND_AT } from '../../primitives/bounds.js';
import { caseSql } from '../../primitives/build.js';
import { compareOrder, equal } from '../../primitives/compare.js';
import { elementOf } from '../../primitives/compose.js';
import { castSql } from '../../primitives/convert.js';
import { logical, truthy } from '../../primitives/logic.js';
import { predicate } from '../../primitives/predicate.js';
import { sizeOf } from '../indexing/pick.js';
import { sliceRange } from '../indexing/positions.js';
import { isAmong } from './is-among.js';
import { map, quantify } from './iterate.js';

/** The index of the first or last element that passes a test which is never null. */
export function findIndex(
  end: 'first' | 'last',
  list: Expression,
  test: Callback['test'],
): Expression {
  const outcomes = map(list, test);
  const positionIn = (array: Sql): Sql => castSql(sql`array_position(${array}, true)`, types.int);
  if (end === 'first') return boundedInt(infix`${positionIn(outcomes.sql)} - 1`, FOUND_AT, [list]);
  const fromEnd = positionIn(sql`reverse(${outcomes})`);
  const index = caseSql([[infix`${fromEnd} = 0`, -1]], infix`${sizeOf(list)} - ${fromEnd}`);
  return boundedInt(index, FOUND_AT, [list]);
}

export function indexOf(list: Expression, sought: Expression, from?: Expression): Expression {
  const [start] = sliceRange(sizeOf(list), from, undefined);
  return findIndex('first', list, (item: Expression, index: Expression) =>
    from
      ? truthy(logical('&&', compareOrder('>=', index, start), equal(item, sought)))
      : equal(item, sought),
  );
}

export function includes(list: Expression, sought: Expression): Expression {
  const constants = list.items?.map(item => item.constant);
  if (constants?.every(constant => constant !== undefined)) {
    return isAmong(
      sought,
      constants.map(constant => constant.value),
    );
  }
  const element = elementOf(list);
  const isPlain =
    (element.type.kind === 'string' &&
      sought.type.kind === 'string' &&
      !list.units &&
      !sought.units) ||
    (isInteger(element.type) && isInteger(sought.type));
  // Unlike `exists` this is compiled, and unlike `array_contains` it passes over a null element.
  if (isPlain && !sought.nullable)
    return predicate(infix`array_position(${list}, ${sought}) > 0`, [list]);
  return quantify('exists', list, (item: Expression) => equal(item, sought, true));
}
