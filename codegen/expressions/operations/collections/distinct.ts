import { lambdaSql, infix, sql } from '../../../sql/sql.js';
import { isPrimitive, types } from '../../../types/data-type.js';
import { absenceOf } from '../../ir/absence.js';
import { expression, type Expression } from '../../ir/expression.js';
import { arrayType } from '../../ir/slots.js';
import { decline } from '../../ir/untranslatable.js';
import { DISTINCT_DIGITS } from '../../primitives/compare.js';
import { arrayOf, elementOf } from '../../primitives/compose.js';
import { castSql, convert } from '../../primitives/convert.js';
import { logical } from '../../primitives/logic.js';

/** `[...new Set(list)]`. A Set of nothing is empty. */
export function distinctItems(list: Expression): Expression {
  const element = elementOf(list);
  const { type } = element;
  // Two long decimals may be one number to JavaScript.
  if (type.kind === 'decimal' && type.precision > DISTINCT_DIGITS) {
    return distinctItems(convert(list, arrayType({ ...element, type: types.double })));
  }
  const { isNull, isUndefined } = absenceOf(element);
  const isExact =
    list.type.kind === 'array' &&
    !list.units &&
    isPrimitive(type) &&
    (isUndefined === false || (isUndefined === true && isNull === false));
  if (!isExact) decline('a Set of such items');

  const items = logical('??', list, arrayOf([]));
  // A Set keeps -0 as 0.
  const hasSignedZero = type.kind === 'double' || type.kind === 'float';
  const unsigned = hasSignedZero
    ? sql`transform(${items}, ${lambdaSql(1, item => infix`${item} + ${castSql(0, type)}`)})`
    : items;
  return expression(sql`array_distinct(${unsigned})`, list.type, false);
}
