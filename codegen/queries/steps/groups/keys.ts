import { TypesparkError } from '../../../errors/typespark-error.js';
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import {
  leavesOf,
  mapLeaves,
  toExpression,
  toShape,
} from '../../../expressions/translate/shape.js';
import { isNullValue, type Data, type Shape } from '../../../expressions/translate/value.js';
import { infix, sealed, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { GroupPlan } from '../../plan/plan.js';
import { ColumnNames, isColumn, readColumn, type Column } from '../../relation/column.js';
import { withColumns, type Relation } from '../../relation/relation.js';
import { extend } from '../../relation/select.js';
import type { Select } from '../../relation/table.js';
import type { GroupData } from './handles.js';
import type { Rows } from './rows.js';

/** Spark copies each row for each way to leave out some properties of a cube's key. */
const MOST_IN_CUBE = 12;
const MOST_IN_ROLLUP = 64;

/** Rows whose key, and the keys of whose order, are columns. */
export interface Keyed extends Pick<Select, 'subtotals'> {
  readonly rows: Relation;
  readonly groupBy: readonly Column[];
  /** The columns that are the same for every row of any group. */
  readonly shared: readonly Column[];
  readonly data: (compute: Rows['compute']) => GroupData;
}

export function keyed(input: Relation, key: Data, plan: GroupPlan): Keyed {
  const leaves = leavesOf(key);
  const sorts = input.order.map(({ value }) => value);
  // A function in Node that saw no rows gives a null here, and then there are no groups at all.
  const isUnknown = isNullValue(key) && leaves.every(leaf => isColumn(leaf.sql));
  if (plan.subtotals && !isUnknown) return withSubtotals(input, requireObject(key, plan), plan);

  const { relation: rows, columns } = withColumns(input, [...leaves, ...sorts]);
  const groupBy = columns.slice(0, leaves.length);
  const columnOf = new Map(leaves.map((leaf, index) => [leaf, groupBy[index]]));
  const read = mapLeaves(key, leaf => {
    const source = columnOf.get(leaf);
    return source ? { ...readColumn(source, leaf), column: leaf.column } : leaf;
  });
  return {
    rows,
    groupBy,
    shared: groupBy,
    data: () => ({ key: read, ...(plan.subtotals && { isTotal: read }) }),
  };
}

/** Each property becomes one column of its own, since a total makes that column null. */
function withSubtotals(input: Relation, key: Shape, { subtotals }: GroupPlan): Keyed {
  const values = key.parts.map(({ value }) => toExpression(value));
  const { relation, columns } = withColumns(input, [
    ...values,
    ...input.order.map(({ value }) => value),
  ]);
  const names = new ColumnNames(relation.from.columns);
  const copies = key.parts.map((part, index) => {
    const { type, column } = values[index] ?? toExpression(part.value);
    const copy = names.add(part.name, { type, nullable: true });
    return { part, copy, source: columns[index] ?? copy, value: { ...readColumn(copy), column } };
  });
  const shapeOf = (valueOf: (each: (typeof copies)[number]) => Expression): Shape => ({
    kind: 'shape',
    parts: copies.map(each => ({
      name: each.part.name,
      property: each.part.property,
      value: valueOf(each),
    })),
  });
  const isTotal = (copy: Column): Expression =>
    expression(infix`${sealed(sql`grouping(${copy})`)} = 1`, types.boolean, false);
  const from = extend(relation, new Map(copies.map(({ copy, source }) => [copy, source])));
  return {
    rows: { ...relation, from, where: [] },
    groupBy: copies.map(({ copy }) => copy),
    subtotals: subtotals === 'cube' ? 'CUBE' : 'ROLLUP',
    shared: [],
    data: compute => ({
      key: shapeOf(({ value }) => value),
      isTotal: shapeOf(({ copy }) => compute(isTotal(copy), `${copy.name}_is_total`)),
    }),
  };
}

function requireObject(key: Data, { subtotals = 'rollup', key: site }: GroupPlan): Shape {
  const shape = toShape(key);
  const most = subtotals === 'cube' ? MOST_IN_CUBE : MOST_IN_ROLLUP;
  if (shape && !shape.tuple && shape.parts.length > 0 && shape.parts.length <= most) return shape;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `The key of \`${subtotals}\` must be an object of 1 to ${most} properties, as in ` +
      '`o => ({ year: o.year, month: o.month })`.',
    { site },
  );
}
