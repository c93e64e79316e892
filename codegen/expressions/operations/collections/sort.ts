import { infix, lambdaSql, sql, type Sql } from '../../../sql/sql.js';
import { jsTypeOf, type DataType, type Slot } from '../../../types/data-type.js';
import { absenceOf, ALWAYS_NULL } from '../../ir/absence.js';
import { expression, type Expression, type ValueSlot } from '../../ir/expression.js';
import type { Callback } from '../../ir/operand.js';
import { decline } from '../../ir/untranslatable.js';
import { caseSql, derived } from '../../primitives/build.js';
import { compareOrder } from '../../primitives/compare.js';
import { elementOf } from '../../primitives/compose.js';
import { filterSql, logical } from '../../primitives/logic.js';
import { literal } from '../../primitives/scalar.js';

/** `list.toSorted(compare)`. Both sorts are stable, so any consistent comparison gives one result. */
export function toSorted(list: Expression, compare?: Callback): Expression {
  const element = withNulls(elementOf(list));
  if (list.units || absenceOf(element).isUndefined !== false) decline('sorting such items');
  if (compare && !compare.subtractsKeys) decline('a comparison other than `key(a) - key(b)`');
  if (!compare && jsTypeOf(element.type) !== 'string') decline('sorting items as text');

  const item = (variable: Sql): Expression => ({
    ...expression(variable, element.type, element.nullable),
    absence: element.absence,
  });
  const comparator = lambdaSql(2, (a, b) => {
    const [x, y] = compare
      ? [compare.call(item(a), item(b)), literal(0)]
      : [asText(item(a)), asText(item(b))];
    const holds = (operator: '<' | '>'): Sql => filterSql(compareOrder(operator, x, y));
    return caseSql(
      [
        [holds('<'), infix`-1`],
        [holds('>'), 1],
      ],
      sql`0`,
    );
  });
  return derived(sql`array_sort(${list}, ${comparator})`, list.type, [list]);
}

const asText = (item: Expression): Expression => logical('??', item, literal('null'));

/** A missing value would compare with nothing, and leave the rest in no order. `null` counts as 0. */
function withNulls<S extends ValueSlot>(slot: S): S {
  return { ...slot, type: typeWithNulls(slot), absence: slot.absence ?? ALWAYS_NULL };
}

function typeWithNulls({ type }: Slot): DataType {
  if (type.kind === 'array') return { ...type, element: withNulls(type.element) };
  return type.kind === 'struct' ? { ...type, fields: type.fields.map(withNulls) } : type;
}
