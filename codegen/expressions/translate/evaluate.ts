import type { AnyNode } from 'acorn';
import type { Expression } from '../ir/expression.js';
import { decline, Untranslatable } from '../ir/untranslatable.js';
import { concatenate } from '../operations/strings/concatenate.js';
import { logical } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { branch, choose, truthOf } from './branch.js';
import { evaluateCall, evaluateNew } from './calls.js';
import { asBase, evaluateChain } from './chain.js';
import { evaluateArray, evaluateObject } from './literals.js';
import { evaluateMember } from './members.js';
import { evaluateAssignment, evaluateBinary, evaluateLogical, evaluateUnary } from './operators.js';
import type { Scope } from './scope.js';
import { sizeOfSet } from './sets.js';
import { toData, toExpression } from './shape.js';
import { evaluateTagged } from './user-sql.js';
import type { Value } from './value.js';

type Evaluators = {
  readonly [Node in AnyNode as Node['type']]?: (node: Node, scope: Scope) => Value;
};

/** Syntax that is not listed runs in Node. */
const evaluators: Evaluators = {
  Identifier: ({ name }, scope) => scope.read(name),
  ThisExpression: (_, scope) => scope.read('this'),
  Literal: ({ value, regex }) =>
    regex
      ? { kind: 'constant', value: { kind: 'regexp', source: regex.pattern, flags: regex.flags } }
      : literal(value instanceof RegExp ? undefined : value),
  TemplateLiteral: ({ quasis, expressions }, scope) =>
    concatenate(
      quasis.flatMap((quasi, index) => {
        const text = literal(quasi.value.cooked ?? '');
        const next = expressions[index];
        return next ? [text, evaluateExpression(next, scope)] : [text];
      }),
    ),
  ObjectExpression: (node, scope) => evaluateObject(node, scope),
  ArrayExpression: (node, scope) => evaluateArray(node, scope, evaluate),
  ArrowFunctionExpression: (node, scope) => ({ kind: 'closure', node, scope }),
  FunctionExpression: (node, scope) => ({ kind: 'closure', node, scope }),
  MemberExpression: (node, scope) =>
    sizeOfSet(node, scope) ?? evaluateMember(asBase(evaluate(node.object, scope)), node, scope),
  ChainExpression: (node, scope) => evaluateChain(node, scope),
  CallExpression: (node, scope) => evaluateCall(node, scope),
  NewExpression: (node, scope) => evaluateNew(node, scope),
  TaggedTemplateExpression: (node, scope) => evaluateTagged(node, scope),
  UnaryExpression: (node, scope) => evaluateUnary(node, scope),
  BinaryExpression: (node, scope) => evaluateBinary(node, scope),
  LogicalExpression: (node, scope) => evaluateLogical(node, scope),
  AssignmentExpression: (node, scope) => evaluateAssignment(node, scope),
  ConditionalExpression: (node, scope) => evaluateConditional(node, scope, evaluate),
  SequenceExpression: ({ expressions }, scope) =>
    expressions.reduce<Value>((_, next) => evaluate(next, scope), literal(undefined)),
};

/** Translates one expression of a lambda. */
export function evaluate(node: AnyNode, scope: Scope): Value {
  const evaluator = evaluators[node.type] as ((node: AnyNode, scope: Scope) => Value) | undefined;
  return visit(node, scope, () => evaluator?.(node, scope) ?? decline(describeSyntax(node)));
}

export function evaluateExpression(node: AnyNode, scope: Scope): Expression {
  return toExpression(toData(evaluate(node, scope), scope.settings));
}

/** Translates whether an expression is truthy. SQL can say that even of `name && count > 0`. */
export function evaluateTest(node: AnyNode, scope: Scope): Expression {
  return visit(node, scope, () => {
    if (node.type === 'CallExpression') return truthOf(evaluateCall(node, scope, { asTest: true }));
    if (node.type === 'ConditionalExpression') {
      return truthOf(evaluateConditional(node, scope, evaluateTest));
    }
    if (node.type !== 'LogicalExpression' || node.operator === '??') {
      return truthOf(evaluate(node, scope));
    }
    const left = evaluateTest(node.left, scope);
    const right = whenNeeded(node.operator, left, scope, () => evaluateTest(node.right, scope));
    return logical(node.operator, left, right);
  });
}

/** Translates the right side of `&&` or `||`, whose assignments count only where it runs. */
export function whenNeeded<T>(
  operator: '&&' | '||',
  leftIsTruthy: Expression,
  scope: Scope,
  right: () => T,
): T {
  const skip = (): undefined => undefined;
  return operator === '&&'
    ? branch(leftIsTruthy, scope, right, skip)[0]
    : branch(leftIsTruthy, scope, skip, right)[1];
}

function evaluateConditional(
  node: Extract<AnyNode, { type: 'ConditionalExpression' }>,
  scope: Scope,
  side: (node: AnyNode, scope: Scope) => Value,
): Value {
  const test = evaluateTest(node.test, scope);
  const [a, b] = branch(
    test,
    scope,
    () => side(node.consequent, scope),
    () => side(node.alternate, scope),
  );
  return choose(test, a, b, scope.settings);
}

/** Counts a node against the budget, and records it as the place where translation declines. */
export function visit<T>(node: AnyNode, { frame }: Scope, translate: () => T): T {
  try {
    if (frame.translation.budget-- < 0) decline('more code than is worth inlining');
    return translate();
  } catch (error) {
    if (error instanceof Untranslatable) error.at ??= { fn: frame.fn, range: node };
    throw error;
  }
}

const SYNTAX_NAMES: Partial<Record<AnyNode['type'], string>> = {
  ForStatement: 'a loop',
  ForInStatement: 'a loop',
  ForOfStatement: 'a loop',
  WhileStatement: 'a loop',
  DoWhileStatement: 'a loop',
  ThrowStatement: '`throw`',
  TryStatement: '`try`',
  BreakStatement: 'a nested `break`',
  UpdateExpression: '`++` or `--`',
  ClassDeclaration: 'a class',
  ClassExpression: 'a class',
  Super: '`super`',
  MetaProperty: '`import.meta` or `new.target`',
  LabeledStatement: 'a label (an object to return needs parentheses)',
};

export function describeSyntax(node: AnyNode): string {
  return SYNTAX_NAMES[node.type] ?? `the syntax ${node.type}`;
}
