import type { AnyNode, BlockStatement, SwitchCase, SwitchStatement } from 'acorn';
import { namesDeclaredBy } from '../../syntax/declared-names.js';
import type { Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { conditional, logical, not } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { branch, choose } from './branch.js';
import { describeSyntax, evaluate, evaluateTest, visit } from './evaluate.js';
import { applyBinary } from './operators.js';
import { bindPattern } from './patterns.js';
import type { Scope } from './scope.js';
import type { Value } from './value.js';

/** What some statements return, and on which rows: on all, when `when` is absent. */
interface Return {
  readonly value: Value;
  readonly when?: Expression | undefined;
}

/** The result of a function's body, be it a block or an expression. */
export function evaluateBody(body: AnyNode, scope: Scope): Value {
  if (body.type !== 'BlockStatement') return evaluateResult(body, scope);
  return evaluateStatements(body.body, enterBlock(body, scope));
}

/** The result of the statements that end a function. */
export function evaluateStatements(statements: readonly AnyNode[], scope: Scope): Value {
  const nothing = literal(scope.frame.asTest ? false : undefined);
  return (
    followedBy(executeAll(statements, scope), () => ({ value: nothing }), scope)?.value ?? nothing
  );
}

/** The scope of a block, with its functions hoisted. */
export function enterBlock(block: BlockStatement, outer: Scope): Scope {
  const scope = outer.child(namesDeclaredBy(block));
  for (const node of block.body) {
    if (node.type === 'FunctionDeclaration')
      scope.write(node.id.name, { kind: 'closure', node, scope });
  }
  return scope;
}

function evaluateResult(node: AnyNode, scope: Scope): Value {
  return scope.frame.asTest ? evaluateTest(node, scope) : evaluate(node, scope);
}

function executeAll(statements: readonly AnyNode[], scope: Scope): Return | undefined {
  return statements.reduce<Return | undefined>(
    (earlier, statement) => followedBy(earlier, () => execute(statement, scope), scope),
    undefined,
  );
}

function followedBy(
  first: Return | undefined,
  executeNext: () => Return | undefined,
  scope: Scope,
): Return | undefined {
  if (first && !first.when) return first;
  const next = executeNext();
  if (!first?.when || !next) return first ?? next;
  return {
    value: choose(first.when, first.value, next.value, scope.settings),
    when: next.when && logical('||', first.when, next.when),
  };
}

export function execute(node: AnyNode, scope: Scope): Return | undefined {
  return visit(node, scope, () => {
    switch (node.type) {
      case 'ReturnStatement':
        return { value: node.argument ? evaluateResult(node.argument, scope) : literal(undefined) };
      case 'BlockStatement':
        return executeAll(node.body, enterBlock(node, scope));
      case 'IfStatement':
        return either(
          evaluateTest(node.test, scope),
          scope,
          () => execute(node.consequent, scope),
          () => (node.alternate ? execute(node.alternate, scope) : undefined),
        );
      case 'SwitchStatement':
        return executeSwitch(node, scope);
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          if (init) bindPattern(id, evaluate(init, scope), scope);
          else if (node.kind !== 'var') bindPattern(id, literal(undefined), scope);
        }
        return undefined;
      case 'ExpressionStatement':
        // Its value is unused, so `a && (b = c)`, a minifier's `if`, need not have one type.
        evaluateTest(node.expression, scope);
        return undefined;
      case 'FunctionDeclaration':
      case 'EmptyStatement':
        return undefined;
      default:
        return decline(describeSyntax(node));
    }
  });
}

function either(
  test: Expression,
  scope: Scope,
  whenTrue: () => Return | undefined,
  whenFalse: () => Return | undefined,
): Return | undefined {
  const [a, b] = branch(test, scope, whenTrue, whenFalse);
  if (a && b) {
    const always = literal(true);
    return {
      value: choose(test, a.value, b.value, scope.settings),
      when: (a.when ?? b.when) && conditional(test, a.when ?? always, b.when ?? always),
    };
  }
  const only = a ?? b;
  const taken = a ? test : not(test);
  return only && { value: only.value, when: only.when ? logical('&&', taken, only.when) : taken };
}

function executeSwitch(node: SwitchStatement, outer: Scope): Return | undefined {
  const subject = evaluate(node.discriminant, outer);
  const scope = outer.child(namesDeclaredBy(node));
  const runFrom = (index: number): Return | undefined =>
    index < 0 ? undefined : executeAll(untilBreak(node.cases.slice(index)), scope);

  const tryFrom = (index: number): Return | undefined => {
    const candidate = node.cases[index];
    if (!candidate) return runFrom(node.cases.findIndex(({ test }) => !test));
    if (!candidate.test) return tryFrom(index + 1);
    const matches = applyBinary('===', subject, evaluate(candidate.test, scope), scope);
    return either(
      matches,
      scope,
      () => runFrom(index),
      () => tryFrom(index + 1),
    );
  };
  return tryFrom(0);
}

/** The statements that run on entering the first of these cases, falling through as need be. */
function untilBreak(cases: readonly SwitchCase[]): AnyNode[] {
  const statements: AnyNode[] = [];
  for (const statement of cases.flatMap(({ consequent }) => consequent)) {
    if (isBreak(statement)) break;
    if (statement.type === 'BlockStatement' && statement.body.some(isBreak)) {
      const body = statement.body.slice(0, statement.body.findIndex(isBreak));
      return [...statements, { ...statement, body }];
    }
    statements.push(statement);
  }
  return statements;
}

const isBreak = (node: AnyNode): boolean => node.type === 'BreakStatement' && !node.label;
