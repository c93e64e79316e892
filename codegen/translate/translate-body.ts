import type { AnyNode, BlockStatement } from 'acorn';
import type { Expression } from '../expression/expression.js';
import { Untranslatable } from '../expression/untranslatable.js';
import { changesSomething } from '../handoff/usage.js';
import { literal } from '../operations/scalar.js';
import { declarationNames } from '../syntax/declared-names.js';
import { enter, type UserFunction } from './functions.js';
import { handOn, trySql, type Handoff, type LambdaContext } from './lambda-context.js';
import type { Scope } from './scope.js';
import { enterBlock, evaluateBody, evaluateStatements, execute } from './statements.js';
import { isData, type Value } from './value.js';

/** How one kind of lambda makes its result. */
export interface Strategy<Result> {
  readonly asTest: boolean;
  readonly split: (returned: AnyNode, scope: Scope, context: LambdaContext) => Result;
  readonly whole: (value: Value) => Result;
  readonly fromNode: (result: Expression) => Result;
}

/** Translates the declarations that open a body, then splits what it returns if that is safe. */
export function translateBody<Result>(
  lambda: UserFunction,
  args: readonly Value[],
  context: LambdaContext,
  strategy: Strategy<Result>,
): Result {
  const { translation } = context;
  const entered = enter(lambda, args, translation, strategy);
  const { body } = entered;
  // What one part changes, another may read, so they must all run in one place.
  const isDivisible = (parts: readonly AnyNode[]): boolean =>
    !parts.some(part => changesSomething(part, entered.scope.frame.fn));
  if (body.type !== 'BlockStatement') {
    return isDivisible([body])
      ? strategy.split(body, entered.scope, context)
      : strategy.whole(evaluateBody(body, entered.scope));
  }

  const scope = enterBlock(body, entered.scope);
  const { declarations, inNode } = runDeclarations(body, scope);
  const rest = body.body.slice(declarations.length);
  const [next] = rest;
  const finish = (within: LambdaContext): Result => {
    if (next?.type === 'ReturnStatement' && next.argument && isDivisible(rest)) {
      return strategy.split(next.argument, scope, within);
    }
    const result = trySql(translation, () => strategy.whole(evaluateStatements(rest, scope)));
    if (!(result instanceof Untranslatable)) return result;
    if (args.every(isData)) throw result;
    const tail: BlockStatement = { ...body, body: rest };
    return strategy.fromNode(handOn([tail], scope, result, within));
  };

  // A declaration that only Node can run goes with the part that reads it. It may be slow, random
  // or there to throw, so a rehearsal makes sure that exactly one part does.
  if (inNode.size > 0) {
    const handoffs: Handoff[] = [];
    const { values } = scope.frame;
    scope.frame.values = new Map(values);
    const toNode = (handoff: Handoff): Expression => {
      handoffs.push(handoff);
      return literal(null);
    };
    finish({ translation, declarations, toNode });
    scope.frame.values = values;
    for (const [statement, reason] of inNode) {
      if (handoffs.filter(each => each.declarations.includes(statement)).length !== 1) throw reason;
    }
  }
  return finish({ translation, declarations, toNode: context.toNode });
}

/** Translates the statements that only declare. A variable that SQL cannot say holds the reason. */
function runDeclarations(
  { body }: BlockStatement,
  scope: Scope,
): { declarations: AnyNode[]; inNode: Map<AnyNode, Untranslatable> } {
  const declarations: AnyNode[] = [];
  const inNode = new Map<AnyNode, Untranslatable>();
  for (const statement of body) {
    const onlyDeclares = /Declaration$|^(Empty|Expression)Statement$/.test(statement.type);
    if (!onlyDeclares || changesSomething(statement, scope.frame.fn)) break;
    const result = trySql(scope.frame.translation, () => execute(statement, scope));
    if (result instanceof Untranslatable) {
      const names = declarationNames(statement);
      if (names.length === 0) break;
      for (const name of names) scope.write(name, result);
      inNode.set(statement, result);
    }
    declarations.push(statement);
  }
  return { declarations, inNode };
}
