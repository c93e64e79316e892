import { TypesparkError } from '../../errors/typespark-error.js';
import { leavesOf, mapLeaves } from '../../expressions/translate/shape.js';
import { infix, sql, type Sql } from '../../sql/sql.js';
import { types } from '../../types/data-type.js';
import type { SetPlan, UnionPlan } from '../plan/plan.js';
import { ColumnNames, readColumn, type Column } from '../relation/column.js';
import { relationOf, withoutSlice, type Relation } from '../relation/relation.js';
import { extend, selectOf } from '../relation/select.js';
import type { Select, SetTable } from '../relation/table.js';
import { align } from './align.js';
import { requireComparable } from './require-comparable.js';

const OPERATORS = { union: 'UNION ALL', intersect: 'INTERSECT', except: 'EXCEPT' } as const;

/** Spark's own INTERSECT and EXCEPT join on every column, which costs their number squared. */
const WIDEST_JOINED = 32;

/** The rows of several queries, put together by a set operator. */
export function combine(queries: readonly Relation[], { kind }: UnionPlan | SetPlan): Relation {
  const refuse = (difference: string): never => {
    throw new TypesparkError(
      'SCHEMA_MISMATCH',
      `The two sides of \`${kind}\` have different rows. ${difference} Use \`select\` to make them alike.`,
    );
  };
  const rules = { refuse, fillsSampled: true, keepsAbsent: kind === 'union' };
  const operands = queries.map(withoutSlice);
  // A row with the properties of the first query, each of a type that holds its values in all.
  const widest = operands.map(({ row }) => row).reduce((a, b) => align(a, b, rules)[0]);
  if (kind !== 'union') requireComparable(widest, kind);
  const values = operands.map(({ row }) => leavesOf(align(widest, row, rules)[1]));

  const names = new ColumnNames();
  const columns: Column[] = [];
  const row = mapLeaves(widest, (leaf, name) => {
    const nullable = values.some(leaves => leaves[columns.length]?.nullable ?? true);
    const column = names.add(name, { type: leaf.type, nullable });
    columns.push(column);
    return { ...readColumn(column), column: leaf.column };
  });

  const inputs = operands.map((rows, operand) =>
    selectOf(
      rows,
      new Map(columns.map((column, index) => [column, values[operand]?.[index]?.sql ?? column])),
    ),
  );
  if (kind !== 'union' && columns.length > WIDEST_JOINED) {
    return { ...byGrouping(kind, inputs, columns), row, order: [] };
  }
  return relationOf({ kind: 'set', operator: OPERATORS[kind], inputs, columns }, row);
}

/** Groups the rows of both sides, and keeps a group by which sides it has rows from. */
function byGrouping(
  kind: SetPlan['kind'],
  sides: readonly Select[],
  columns: readonly Column[],
): Pick<Relation, 'from' | 'where'> {
  const names = new ColumnNames(columns);
  const slot = { type: types.int, nullable: false };
  const side = names.add('side', slot);
  const first = names.add('first_side', slot);
  const last = names.add('last_side', slot);
  const inputs = sides.map((select, index) =>
    extend({ from: select, where: [] }, new Map([[side, sql`${index}`]])),
  );
  const both: SetTable = {
    kind: 'set',
    operator: OPERATORS.union,
    inputs,
    columns: [...columns, side],
  };
  const values = new Map<Column, Sql>([
    ...columns.map(column => [column, column] as const),
    [first, sql`min(${side})`],
    [last, sql`max(${side})`],
  ]);
  return {
    from: selectOf({ from: both, where: [] }, values, { groupBy: columns }),
    where: [kind === 'except' ? infix`${last} = 0` : infix`${first} < ${last}`],
  };
}
