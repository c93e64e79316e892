import { TypesparkError } from '../errors/typespark-error.js';
import type { SetPlan } from '../plan/plan.js';
import { ColumnNames, readColumn, type Column } from '../relation/column.js';
import { materialize, relationOf, type Relation } from '../relation/relation.js';
import { selectOf } from '../relation/select.js';
import type { Select, SetTable } from '../relation/table.js';
import { leavesOf, mapLeaves } from '../translate/shape.js';
import type { Data } from '../translate/value.js';
import { align } from './align.js';
import { requireComparable } from './require-comparable.js';

const OPERATORS = { union: 'UNION ALL', intersect: 'INTERSECT', except: 'EXCEPT' } as const;

export function combine(leftRows: Relation, rightRows: Relation, { kind }: SetPlan): Relation {
  const [left, right] = [withoutSlice(leftRows), withoutSlice(rightRows)];
  const [a, b] = align(left.row, right.row, difference => {
    throw new TypesparkError(
      'SCHEMA_MISMATCH',
      `The two sides of \`${kind}\` have different rows. ${difference} Use \`select\` to make them alike.`,
    );
  });

  if (kind !== 'union') requireComparable(a, kind);
  const names = new ColumnNames();
  const columns: Column[] = [];
  const others = leavesOf(b);
  const row = mapLeaves(a, (leaf, name) => {
    const nullable = leaf.nullable || (others[columns.length]?.nullable ?? true);
    const column = names.add(name, { type: leaf.type, nullable });
    columns.push(column);
    return { ...readColumn(column), column: leaf.column };
  });

  const side = (rows: Relation, data: Data): Select => {
    const leaves = leavesOf(data);
    return selectOf(
      rows,
      new Map(columns.map((column, index) => [column, (leaves[index] ?? readColumn(column)).sql])),
    );
  };
  const table: SetTable = {
    kind: 'set',
    operator: OPERATORS[kind],
    left: side(left, a),
    right: side(right, b),
    columns,
  };
  return relationOf(table, row);
}

function withoutSlice(relation: Relation): Relation {
  return relation.slice ? materialize(relation) : relation;
}
