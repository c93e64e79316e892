import { TypesparkError } from '../../../errors/typespark-error.js';
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import { literal } from '../../../expressions/primitives/scalar.js';
import { toExpression } from '../../../expressions/translate/shape.js';
import type { Data, Handle, Intrinsic, Value } from '../../../expressions/translate/value.js';
import type { LambdaContext } from '../../../node-steps/cutting/lambda-context.js';
import { translatePredicate, translateValue } from '../../../node-steps/cutting/translate-lambda.js';
import { types } from '../../../types/data-type.js';
import type { Aggregate, Aggregated, Over } from './aggregates.js';
import { aggregates, count, countDistinct, overGroup } from './aggregates.js';

/** The rows that a group or window looks at. */
export interface Rows {
  readonly row: Data;
  /** For the functions that are applied to each row. */
  readonly context: LambdaContext;
  /** Refuses the result of such a function if it read more than it may. */
  readonly check: (value: Expression) => Expression;
  /** Has Spark compute an aggregate, and gives the column that holds it. */
  readonly compute: (aggregate: Aggregated, name: string) => Expression;
}

type Method = (args: readonly Value[]) => Aggregated;

/** The `g` of `groupBy(…).select(g => …)`. */
export function groupHandle(key: Data, rows: Rows): Handle {
  const methods = aggregateMethods({ ...aggregates, countDistinct }, rows, overGroup);
  return { kind: 'handle', members: new Map([['key', key], ...intrinsics(methods, rows)]) };
}

/** How one window calls Spark's functions. */
export interface WindowCalls {
  /** Over the rows of the frame. */
  readonly framed: Over;
  /** Over the ordered partition, which is all that ranks and offsets take. */
  readonly ordered: Over;
}

/** The `w` of `withWindow(…, (row, w) => …)`. */
export function windowHandle(rows: Rows, { framed, ordered }: WindowCalls): Handle {
  const rank = (name: string, ...args: number[]): Expression =>
    expression(ordered(name, ...args), types.int, false);
  const offset =
    (name: string): Method =>
    ([selector, distance]) => {
      const value = valueOf(selector, rows, name);
      return expression(
        ordered(name, value, wholeNumber(distance ?? literal(1), 0, name)),
        value.type,
        true,
      );
    };
  const methods: Record<string, Method> = {
    ...aggregateMethods(aggregates, rows, framed),
    rank: () => rank('rank'),
    denseRank: () => rank('dense_rank'),
    rowNumber: () => rank('row_number'),
    ntile: ([tiles]) => rank('ntile', wholeNumber(tiles, 1, 'ntile')),
    lag: offset('lag'),
    lead: offset('lead'),
  };
  return { kind: 'handle', members: new Map(intrinsics(methods, rows)) };
}

function aggregateMethods(
  table: Readonly<Record<string, Aggregate>>,
  rows: Rows,
  over: Over,
): Record<string, Method> {
  const methods = Object.entries(table).map(([name, aggregate]): [string, Method] => [
    name,
    ([selector]) => aggregate(valueOf(selector, rows, name), over),
  ]);
  return {
    ...Object.fromEntries(methods),
    count: ([predicate]) => count(predicate && testOf(predicate, rows), over),
  };
}

function intrinsics(methods: Record<string, Method>, rows: Rows): [string, Data | Intrinsic][] {
  return Object.entries(methods).map(([name, method]) => [
    name,
    { kind: 'intrinsic', call: args => rows.compute(method(args), name) },
  ]);
}

function valueOf(
  selector: Value | undefined,
  { row, context, check }: Rows,
  method: string,
): Expression {
  if (!selector) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `\`${method}\` needs a function, such as \`o => o.amount\`.`,
    );
  }
  return check(toExpression(translateValue(selector, [row], context)));
}

/** The predicate of `count`. It is not divided, since no filter could stand between its parts. */
function testOf(predicate: Value, { row, context, check }: Rows): Expression {
  const { inSql, inNode } = translatePredicate(predicate, [row], context, { divisible: false });
  return check(inNode ?? inSql[0] ?? literal(true));
}

function wholeNumber(argument: Value | undefined, least: number, method: string): number {
  const value = argument?.kind === 'expression' ? argument.constant?.value : undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value < 2 ** 31) {
    return value;
  }
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `\`${method}\` needs a whole number of at least ${least} that is the same for every row. ` +
      'Work it out before the lambda.',
  );
}
