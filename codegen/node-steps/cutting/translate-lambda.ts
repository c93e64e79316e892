import { TypesparkError } from '../../errors/typespark-error.js';
import type { Expression } from '../../expressions/ir/expression.js';
import { attempt, Untranslatable } from '../../expressions/ir/untranslatable.js';
import { literal } from '../../expressions/primitives/scalar.js';
import { asReturned } from '../../expressions/translate/absence.js';
import { truthOf } from '../../expressions/translate/branch.js';
import { invoke } from '../../expressions/translate/calls.js';
import { enter, isUserFunction } from '../../expressions/translate/functions.js';
import { toData, toExpression } from '../../expressions/translate/shape.js';
import { isData, type Data, type Value } from '../../expressions/translate/value.js';
import { operandsOf } from '../../syntax/operands-of.js';
import { callInNode } from '../handoff/node-part.js';
import { cutPredicate, type Conditions } from './cut-predicate.js';
import { cutValue } from './cut-value.js';
import { Cut } from './cut.js';
import { trySql, type LambdaContext } from './lambda-context.js';
import { translateBody, type Strategy } from './translate-body.js';

/** What a lambda returns. */
export function translateValue(
  lambda: Value,
  args: readonly Value[],
  context: LambdaContext,
): Data {
  const returned = translate(lambda, args, context, {
    asTest: false,
    split: cutValue,
    whole: value => toData(value, context.translation.settings),
    fromNode: result => result,
  });
  return asReturned(returned);
}

/** Whether a lambda is truthy. Only if `divisible` may it be part SQL and part Node. */
export function translatePredicate(
  lambda: Value,
  args: readonly Value[],
  context: LambdaContext,
  { divisible }: { readonly divisible: boolean },
): Conditions {
  return translate<Conditions>(lambda, args, context, {
    asTest: true,
    split: (node, cut) => cutPredicate(divisible ? operandsOf(node, '&&') : [node], cut),
    whole: value => ({ inSql: [truthOf(value)] }),
    fromNode: result => ({ inSql: [], inNode: toExpression(result) }),
  });
}

/** The same as one value, for a place where no filter could stand between its parts. */
export function translateTest(
  lambda: Value,
  args: readonly Value[],
  context: LambdaContext,
): Expression {
  const { inSql, inNode } = translatePredicate(lambda, args, context, { divisible: false });
  return inNode ?? inSql[0] ?? literal(true);
}

function translate<Result>(
  lambda: Value,
  args: readonly Value[],
  context: LambdaContext,
  strategy: Strategy<Result>,
): Result {
  const { translation } = context;
  const { asTest } = strategy;
  const result = trySql(translation, () =>
    isUserFunction(lambda)
      ? translateBody(lambda, args, context, strategy)
      : strategy.whole(invoke(lambda, args, translation, { asTest })),
  );
  if (!(result instanceof Untranslatable)) return result;

  if (lambda.kind === 'constant' && args.every(isData)) {
    const fn = lambda.value.kind === 'function' ? lambda.value : undefined;
    const part = callInNode(lambda.value, args, asTest);
    return strategy.fromNode(
      context.toNode({ ...part, lambda: fn, range: undefined, reason: result }),
    );
  }
  // A group cannot be an argument in Node, and a closure has no snapshot; their bodies can go.
  const inNode = attempt(() => {
    if (!isUserFunction(lambda)) throw result;
    const { body, scope } = enter(lambda, args, translation, { asTest });
    return new Cut(scope, context).sendToNode([body], result);
  });
  if (!(inNode instanceof Untranslatable)) return strategy.fromNode(inNode);
  throw new TypesparkError(
    'INVALID_QUERY',
    `This function must run in Node because of ${result.construct}, and cannot because of ` +
      `${inNode.construct}. Compute the aggregates in one \`select\` and the rest in a later one.`,
    { site: result.at?.fn },
  );
}
