import { TypesparkError } from '../errors/typespark-error.js';
import type { SetPlan, UnionPlan } from '../plan/plan.js';
import { ColumnNames, readColumn, type Column } from '../relation/column.js';
import { materialize, relationOf, type Relation } from '../relation/relation.js';
import { selectOf } from '../relation/select.js';
import { leavesOf, mapLeaves } from '../translate/shape.js';
import { align } from './align.js';
import { requireComparable } from './require-comparable.js';

const OPERATORS = { union: 'UNION ALL', intersect: 'INTERSECT', except: 'EXCEPT' } as const;

/** The rows of several queries, put together by a set operator. */
export function combine(queries: readonly Relation[], { kind }: UnionPlan | SetPlan): Relation {
  const refuse = (difference: string): never => {
    throw new TypesparkError(
      'SCHEMA_MISMATCH',
      `The two sides of \`${kind}\` have different rows. ${difference} Use \`select\` to make them alike.`,
    );
  };
  const operands = queries.map(withoutSlice);
  // A row with the properties of the first query, each of a type that holds its values in all.
  const widest = operands.map(({ row }) => row).reduce((a, b) => align(a, b, refuse)[0]);
  if (kind !== 'union') requireComparable(widest, kind);
  const values = operands.map(({ row }) => leavesOf(align(widest, row, refuse)[1]));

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
  return relationOf({ kind: 'set', operator: OPERATORS[kind], inputs, columns }, row);
}

function withoutSlice(relation: Relation): Relation {
  return relation.slice ? materialize(relation) : relation;
}
