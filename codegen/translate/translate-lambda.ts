import type { AnyNode } from 'acorn';
import { TypesparkError } from '../errors/typespark-error.js';
import type { Expression } from '../expression/expression.js';
import { attempt, Untranslatable } from '../expression/untranslatable.js';
import { callInNode } from '../handoff/node-part.js';
import { mayThrow } from '../operations/failure.js';
import { operandsOf } from '../syntax/operands-of.js';
import { asReturned } from './absence.js';
import { truthOf } from './branch.js';
import { invoke } from './calls.js';
import { evaluate, evaluateTest } from './evaluate.js';
import { enter, isUserFunction } from './functions.js';
import { handOn, trySql, type LambdaContext } from './lambda-context.js';
import { evaluateArray, evaluateObject, type EvaluateItem } from './literals.js';
import type { Scope } from './scope.js';
import { toData } from './shape.js';
import { translateBody, type Strategy } from './translate-body.js';
import { isData, type Data, type Value } from './value.js';

/** What a lambda returns. Each property of an object literal is SQL or Node by itself. */
export function translateValue(
  lambda: Value,
  args: readonly Value[],
  context: LambdaContext,
): Data {
  const { settings } = context.translation;
  const split = (node: AnyNode, scope: Scope, within: LambdaContext): Data => {
    const item: EvaluateItem = (inner, innerScope) => split(inner, innerScope, within);
    const result = trySql(scope.frame.translation, () => {
      if (node.type === 'ObjectExpression') return evaluateObject(node, scope, item);
      if (node.type === 'ArrayExpression') return evaluateArray(node, scope, item);
      return toData(evaluate(node, scope), settings);
    });
    return result instanceof Untranslatable ? handOn([node], scope, result, within) : result;
  };
  const returned = translate(lambda, args, context, {
    asTest: false,
    split,
    whole: value => toData(value, settings),
    fromNode: result => result,
  });
  return asReturned(returned);
}

/** The conditions that must all hold for a lambda to be truthy. */
export interface Conditions {
  readonly inSql: readonly Expression[];
  /** To be run only on rows that pass `inSql`, since those may be its guards. */
  readonly inNode?: Expression | undefined;
}

/** Whether a lambda is truthy. If `divisible`, each side of `&&` is SQL or Node by itself. */
export function translatePredicate(
  lambda: Value,
  args: readonly Value[],
  context: LambdaContext,
  { divisible }: { readonly divisible: boolean },
): Conditions {
  const split = (node: AnyNode, scope: Scope, within: LambdaContext): Conditions => {
    const sides = divisible ? operandsOf(node, '&&') : [node];
    const inSql: Expression[] = [];
    const rest: AnyNode[] = [];
    let reason: Untranslatable | undefined;
    for (const side of sides) {
      const result = trySql(context.translation, () => evaluateTest(side, scope));
      if (result instanceof Untranslatable) reason ??= result;
      // SQL that can fail must not run ahead of a guard that is in Node.
      if (result instanceof Untranslatable || (reason && mayThrow(result.sql))) rest.push(side);
      else inSql.push(result);
    }
    return { inSql, inNode: reason && handOn(rest, scope, reason, within) };
  };
  return translate(lambda, args, context, {
    asTest: true,
    split,
    whole: value => ({ inSql: [truthOf(value)] }),
    fromNode: inNode => ({ inSql: [], inNode }),
  });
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
      part.restore(context.toNode({ ...part, lambda: fn, range: undefined, reason: result })),
    );
  }
  // A group cannot be an argument in Node, and a closure has no snapshot; their bodies can go.
  const inNode = attempt(() => {
    if (!isUserFunction(lambda)) throw result;
    const { body, scope } = enter(lambda, args, translation, { asTest });
    return handOn([body], scope, result, context);
  });
  if (!(inNode instanceof Untranslatable)) return strategy.fromNode(inNode);
  throw new TypesparkError(
    'INVALID_QUERY',
    `This function must run in Node because of ${result.construct}, and cannot because of ` +
      `${inNode.construct}. Compute the aggregates in one \`select\` and the rest in a later one.`,
    { site: result.at?.fn },
  );
}
