import type { AnyNode, BlockStatement } from 'acorn';
import { Untranslatable } from '../../expressions/ir/untranslatable.js';
import { enter, type UserFunction } from '../../expressions/translate/functions.js';
import type { Scope } from '../../expressions/translate/scope.js';
import {
  enterBlock,
  evaluateBody,
  evaluateStatements,
} from '../../expressions/translate/statements.js';
import { isData, type Data, type Value } from '../../expressions/translate/value.js';
import { descendantsOf } from '../../syntax/children.js';
import { namesInPattern } from '../../syntax/declared-names.js';
import { freeReferences } from '../../syntax/free-references.js';
import { propertyName } from '../../syntax/property-name.js';
import { Cut } from './cut.js';
import { assignsVariable, runDeclarations } from './declarations.js';
import { trySql, type LambdaContext } from './lambda-context.js';

/** How one kind of lambda makes its result. */
export interface Strategy<Result> {
  readonly asTest: boolean;
  readonly split: (returned: AnyNode, cut: Cut) => Result;
  readonly whole: (value: Value) => Result;
  readonly fromNode: (result: Data) => Result;
}

/**
 * Translates a lambda. One that only declares and returns is cut into pieces. Any other is all SQL,
 * or this declines and all of it goes to Node.
 */
export function translateBody<Result>(
  lambda: UserFunction,
  args: readonly Value[],
  context: LambdaContext,
  strategy: Strategy<Result>,
): Result {
  const { body, params, scope: outer } = enter(lambda, args, context.translation, strategy);
  if (mayAlias(params, outer)) return strategy.whole(evaluateBody(body, outer));
  if (body.type !== 'BlockStatement') {
    return assignsVariable(body)
      ? strategy.whole(evaluateBody(body, outer))
      : strategy.split(body, new Cut(outer, context));
  }

  const scope = enterBlock(body, outer);
  const declarations = runDeclarations(body.body, params.flatMap(namesInPattern), scope);
  const cut = new Cut(scope, context, declarations);
  const rest = body.body.slice(declarations.statements.length);
  const returned = rest.length === 1 && rest[0]?.type === 'ReturnStatement' && rest[0].argument;
  if (returned && !assignsVariable(returned)) return strategy.split(returned, cut);

  const { values } = scope.frame;
  scope.frame.values = new Map(values);
  const result =
    declarations.inNode[0]?.reason ??
    trySql(context.translation, () => strategy.whole(evaluateStatements(rest, scope)));
  if (!(result instanceof Untranslatable)) return result;
  if (args.every(isData)) throw result;

  // A group cannot go to Node, so what its declarations got from it stays in SQL.
  scope.frame.values = values;
  const tail: BlockStatement = { ...body, body: rest };
  return strategy.fromNode(cut.sendToNode([tail], result));
}

/** Whether two parameters may be one object, as in `(o, items = o.items)`. */
function mayAlias(params: readonly AnyNode[], scope: Scope): boolean {
  return params
    .flatMap(parameter => [...descendantsOf(parameter)])
    .some(node => {
      if (node.type === 'AssignmentPattern') {
        return freeReferences(node.right).some(({ name }) => scope.declares(name));
      }
      if (node.type !== 'ObjectPattern') return false;
      const keys = node.properties.map(each =>
        each.type === 'Property' ? propertyName(each.key, each.computed) : '...',
      );
      return new Set(keys).size < keys.length;
    });
}
