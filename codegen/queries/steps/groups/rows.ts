/** The rows that a group or window looks at, and the lambdas that are applied to each. */
import { TypesparkError } from '../../../errors/typespark-error.js';
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import { caseSql } from '../../../expressions/primitives/build.js';
import { mayThrow } from '../../../expressions/primitives/failure.js';
import { filterSql, logical, truthy } from '../../../expressions/primitives/logic.js';
import { literal } from '../../../expressions/primitives/scalar.js';
import { toExpression } from '../../../expressions/translate/shape.js';
import { isData, type Data, type Value } from '../../../expressions/translate/value.js';
import type { LambdaContext } from '../../../node-steps/cutting/lambda-context.js';
import { translateTest, translateValue } from '../../../node-steps/cutting/translate-lambda.js';
import type { Aggregated } from './aggregates.js';

export interface Rows {
  readonly row: Data;
  /** Set after `g.where`: true of the rows that count. */
  readonly filter?: Expression | undefined;
  readonly mayBeEmpty: boolean;
  /** Where the query has an order, gives each row's place in it. */
  readonly position?: (() => Expression) | undefined;
  /** For a function that is applied to each row that passes a filter. */
  readonly contextFor: (filter?: Expression) => LambdaContext;
  /** Refuses the result of such a function if it read more than it may. */
  readonly check: (value: Expression) => Expression;
  /** Has Spark compute an aggregate, and gives the column that holds it. */
  readonly compute: (aggregate: Aggregated, name: string) => Expression;
}

/** What a function gives for each row. */
export function valueOf(selector: Value | undefined, rows: Rows, method: string): Expression {
  const value = translateValue(
    required(selector, method),
    [rows.row],
    rows.contextFor(rows.filter),
  );
  return guarded(rows.check(toExpression(value)), rows);
}

/** Whether a function is truthy for each row. */
export function testOf(predicate: Value | undefined, rows: Rows, method: string): Expression {
  const test = translateTest(required(predicate, method), [rows.row], rows.contextFor(rows.filter));
  return guarded(rows.check(test), rows);
}

/** Those of the rows for which a function is truthy. */
export function narrowed(predicate: Value | undefined, rows: Rows): Rows {
  const test = truthy(testOf(predicate, rows, 'where'));
  return { ...rows, mayBeEmpty: true, filter: logical('&&', rows.filter ?? literal(true), test) };
}

/** Spark may compute an aggregate's argument for a row that its FILTER then drops. */
function guarded(value: Expression, { filter }: Rows): Expression {
  if (!filter || !mayThrow(value.sql)) return value;
  return expression(caseSql([[filterSql(filter), value]]), value.type, true);
}

function required(lambda: Value | undefined, method: string): Value {
  if (lambda && !isData(lambda)) return lambda;
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `\`${method}\` needs a function, such as \`o => o.amount\`.`,
  );
}
