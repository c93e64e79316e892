import type { CapturedFunction } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { expression, type Expression } from '../../expressions/ir/expression.js';
import { arrayOf, elementOf } from '../../expressions/primitives/compose.js';
import { toExpression } from '../../expressions/translate/shape.js';
import type { Data } from '../../expressions/translate/value.js';
import type { ToNode } from '../../node-steps/cutting/lambda-context.js';
import { translateValue } from '../../node-steps/cutting/translate-lambda.js';
import { withItemInPlace, type ItemSource } from '../../node-steps/handoff/item-in-place.js';
import { sql } from '../../sql/sql.js';
import { jsTypeOf, types } from '../../types/data-type.js';
import type { Host } from '../plan/host.js';
import type { SelectManyPlan } from '../plan/plan.js';
import { ColumnNames, readColumn } from '../relation/column.js';
import { asRow, materialize, type Relation, type SortKey } from '../relation/relation.js';
import { applyLambda, withSampledTypes } from './node-stage.js';

/** A row for each item. */
interface Exploded extends Omit<ItemSource, 'selector'> {
  readonly relation: Relation;
}

export async function selectMany(
  input: Relation,
  { selector, combine }: SelectManyPlan,
  host: Host,
): Promise<Relation> {
  const selected = await applyLambda(input, selector, host);
  const exploded = explode(selected.relation, requireArray(selected.value, selector));
  const { relation, parent, item } = exploded;
  if (!combine) return relation;

  return withSampledTypes(host, newStage => {
    const stage = newStage(new ColumnNames(relation.from.columns));
    // A selector that ran in Node may not give the same items a second time.
    const toNode: ToNode = selected.usesNode
      ? stage.toNode
      : part => stage.toNode({ ...part, ...withItemInPlace(part, { selector, ...exploded }) });
    const context = { translation: stage.translation, toNode };
    const value = translateValue({ kind: 'constant', value: combine }, [parent, item], context);
    return { ...stage.apply(relation), row: asRow(value) };
  });
}

function requireArray(value: Data, selector: CapturedFunction): Expression {
  const items = toExpression(value);
  if (items.type.kind === 'array') return items;
  if (items.type.kind === 'null') return arrayOf([]);
  throw new TypesparkError(
    'TYPE_MISMATCH',
    `\`selectMany\` needs an array whose items have one type, but its function gives ${jsTypeOf(items.type)} values.`,
    { site: selector },
  );
}

function explode(input: Relation, array: Expression): Exploded {
  // Rows that tie in the order must still each keep their items together.
  const rowId = expression(sql`monotonically_increasing_id()`, types.long, false);
  const rows = materialize(input, [array, rowId]);
  const names = new ColumnNames(rows.from.columns);
  const position = names.add('position', { type: types.int, nullable: false });
  const item = names.add('item', elementOf(array));
  const withinTies = [...rows.extras.slice(1), readColumn(position)].map((key): SortKey => ({
    value: key,
    descending: false,
    breaksTies: true,
  }));
  const relation: Relation = {
    from: {
      kind: 'explode',
      input: rows.from,
      array: (rows.extras[0] ?? array).sql,
      position,
      item,
      columns: [...rows.from.columns, position, item],
    },
    where: [],
    row: readColumn(item),
    order: rows.order.length > 0 ? [...rows.order, ...withinTies] : [],
  };
  return { relation, parent: rows.row, item: readColumn(item), position: readColumn(position) };
}
