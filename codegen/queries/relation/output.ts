import type { CapturedFunction } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import type { Expression } from '../../expressions/ir/expression.js';
import type { Settings } from '../../expressions/ir/operand.js';
import { leavesOf, toExpression } from '../../expressions/translate/shape.js';
import { isNullValue, type Data } from '../../expressions/translate/value.js';
import { newTranslation } from '../../node-steps/cutting/lambda-context.js';
import { translateValue } from '../../node-steps/cutting/translate-lambda.js';
import type { Field } from '../../types/data-type.js';
import { withDistinctNames } from '../../types/naming.js';
import { withoutSample } from '../../types/sample.js';
import { column, isColumn } from './column.js';
import { materialize, type Relation } from './relation.js';
import { selectOf } from './select.js';
import type { Select, Sort } from './table.js';

interface Output {
  readonly name: string;
  readonly property: string;
  readonly value: Expression;
}

/** The last `SELECT` of a query, with its columns under their final names. */
export function outputOf(relation: Relation): { select: Select; fields: Field[]; scalar: boolean } {
  const { outputs, scalar } = outputsOf(relation.row);
  const columns = outputs.map(({ name, value }) => [column(name, value), value.sql] as const);

  // `ORDER BY` looks among the new names first, so a key that is not selected must not share one.
  const isShadowed = (name: string): boolean =>
    outputs.some(output => output.name.toLowerCase() === name.toLowerCase());
  const orderBy: Sort[] = [];
  for (const { value, descending } of relation.order) {
    const selected = columns.find(([, sql]) => sql === value.sql)?.[0];
    const key =
      selected ?? (isColumn(value.sql) && !isShadowed(value.sql.name) ? value.sql : undefined);
    if (!key) {
      const besides = columns.map(([output]) => output);
      return outputOf(materialize(relation, [], { besides }));
    }
    orderBy.push({ column: key, descending });
  }

  return {
    select: selectOf(relation, new Map(columns), { orderBy, slice: relation.slice }),
    fields: outputs.map(({ name, property, value: { type, nullable } }) => ({
      name,
      property,
      type: withoutSample(type),
      nullable,
    })),
    scalar,
  };
}

/** A plain object has a column for each property. Anything else, or one that may be null, is one column. */
function outputsOf(row: Data): { outputs: Output[]; scalar: boolean } {
  if (row.kind === 'expression' || row.present || row.tuple) {
    const value = toExpression(row);
    return {
      outputs: [{ name: 'value', property: 'value', ...value.column, value }],
      scalar: true,
    };
  }
  const outputs = row.parts.map(part => ({ ...part, value: toExpression(part.value) }));
  return { outputs: withDistinctNames(outputs), scalar: false };
}

export type KeyMethod = 'partitionBy' | 'bucketBy';

/** The output columns that the lambda of a write's key picks. Unless `isTyped`, an unknown one is `''`. */
export function keyColumns(
  key: CapturedFunction,
  { row }: Relation,
  settings: Settings,
  { method, isTyped }: { readonly method: KeyMethod; readonly isTyped: boolean },
): string[] {
  const refuse = (): never => {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `\`${method}\` takes columns of the rows that are written, as in \`o => o.year\` or ` +
        '`o => [o.year, o.month]`. Add a computed one with `select` first.',
      { site: key },
    );
  };
  const { outputs } = outputsOf(row);
  const context = { translation: newTranslation(settings), toNode: refuse };
  return leavesOf(translateValue({ kind: 'constant', value: key }, [row], context)).map(leaf => {
    const matches = outputs.filter(({ value }) => value.sql === leaf.sql);
    if (!isTyped && matches.length === 0 && isNullValue(leaf)) return '';
    return (matches.find(({ name }) => name === leaf.column?.name) ?? matches[0] ?? refuse()).name;
  });
}
