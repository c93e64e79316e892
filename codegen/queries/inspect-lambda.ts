import { libraryName, type CapturedFunction } from '../analysis/captured.js';
import type { TextRange } from '../errors/typespark-error.js';
import { expression, type Expression } from '../expressions/ir/expression.js';
import { literal } from '../expressions/primitives/scalar.js';
import type { UserSql } from '../expressions/translate/scope.js';
import { knownShape } from '../expressions/translate/shape.js';
import type { Data, Value } from '../expressions/translate/value.js';
import type { Handoff, LambdaContext } from '../node-steps/cutting/lambda-context.js';
import { newTranslation } from '../node-steps/cutting/lambda-context.js';
import { translatePredicate, translateValue } from '../node-steps/cutting/translate-lambda.js';
import { reachFrom } from '../node-steps/module/reach.js';
import { raw } from '../sql/sql.js';
import { types, type DataType, type Slot } from '../types/data-type.js';
import { namings } from '../types/naming.js';
import { overGroup } from './steps/groups/aggregates.js';
import { groupHandle, windowHandle } from './steps/groups/handles.js';
import type { Rows } from './steps/groups/rows.js';

/** For `group` the parameters are the key and the row; for `window`, the row. */
export type LambdaRole = 'predicate' | 'projection' | 'group' | 'window';

export interface Inspection {
  /** The user's functions that become SQL. */
  readonly inlined: Set<CapturedFunction>;
  readonly inNode: readonly {
    /** The part of the lambda's source that is shipped. */
    readonly range: TextRange;
    /** What forced it, and where that stands. */
    readonly construct: string;
    readonly cause: { readonly fn: CapturedFunction; readonly range: TextRange };
    /** Whether it takes an `expr` with it, which Node cannot compute. */
    readonly holdsSql: boolean;
  }[];
}

/** What stands in for Spark's word on the type of an `expr`, given its SQL and its function. */
export type TypeOfSql = (sql: string, fn: CapturedFunction) => DataType | undefined;

/** What a query would do with a lambda on rows of these types, without building the query. */
export function inspectLambda(
  lambda: CapturedFunction,
  role: LambdaRole,
  parameters: readonly Slot[],
  typeOfSql: TypeOfSql,
): Inspection {
  const userSql: UserSql = {
    // The type of null fits anywhere.
    describe: ({ sql }, fn) => ({ type: typeOfSql(sql, fn) ?? types.null, isDeterministic: true }),
    once: value => value,
  };
  const handoffs: Handoff[] = [];
  const context: LambdaContext = {
    translation: newTranslation({ naming: namings.snake_case, timeZone: 'UTC' }, userSql),
    toNode: handoff => {
      handoffs.push(handoff);
      return placeholder(handoff.result ?? { type: types.null, nullable: true });
    },
  };
  const callee: Value = { kind: 'constant', value: lambda };
  const args = argumentsFor(role, parameters.map(placeholder), context);
  if (role === 'predicate') translatePredicate(callee, args, context, { divisible: true });
  else translateValue(callee, args, context);

  const whole = { start: 0, end: lambda.source.length };
  const parts = handoffs.map(({ fn, lambda: from, range, reason }) => ({
    range: (from === lambda ? range : undefined) ?? whole,
    construct: reason.construct,
    cause: reason.at ?? { fn: lambda, range: whole },
    holdsSql: [...reachFrom([fn]).keys()].some(value => libraryName(value) === 'expr'),
  }));
  // An aggregate inside a part that went to Node was translated once for SQL and once for Node.
  const inNode = new Map(parts.map(part => [`${part.range.start} ${part.range.end}`, part]));
  const inlined = new Set(context.translation.inlined.filter(fn => fn !== lambda));
  return { inlined, inNode: [...inNode.values()] };
}

const placeholder = ({ type, nullable }: Slot): Expression =>
  expression(raw('value'), type, nullable);

function argumentsFor(role: LambdaRole, values: Data[], context: LambdaContext): Value[] {
  const [first = literal(null)] = values;
  const rows: Rows = {
    row: values.at(-1) ?? first,
    contextFor: () => context,
    mayBeEmpty: false,
    check: value => value,
    compute: placeholder,
  };
  if (role === 'group') {
    const flag = placeholder({ type: types.boolean, nullable: false });
    const parts = knownShape(first)?.parts.map(part => ({ ...part, value: flag })) ?? [];
    return [groupHandle({ key: first, isTotal: { kind: 'shape', parts } }, rows)];
  }
  if (role !== 'window') return values;
  const over = overGroup();
  return [first, windowHandle(rows, { framed: over, framedInOrder: over, ordered: over })];
}
