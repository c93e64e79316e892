import type {
  AssignmentExpression,
  BinaryExpression,
  LogicalExpression,
  UnaryExpression,
} from 'acorn';
import { undefinedTest } from '../../syntax/undefined-test.js';
import { absenceOf } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { binary, unary } from '../operations/operators.js';
import { NULL } from '../primitives/build.js';
import { strictly } from '../primitives/compare.js';
import { logical, not } from '../primitives/logic.js';
import { literal } from '../primitives/scalar.js';
import { absentAs, isAbsent, nullableOf } from './absence.js';
import { choose, truthOf } from './branch.js';
import { toOperand } from './calls.js';
import { evaluate, evaluateExpression, evaluateTest, whenNeeded } from './evaluate.js';
import { bindPattern } from './patterns.js';
import type { Scope } from './scope.js';
import { toData, toExactExpression, toExpression } from './shape.js';
import { isData, isNullValue, type Value } from './value.js';

export function evaluateUnary({ operator, argument }: UnaryExpression, scope: Scope): Value {
  if (operator === '!') return not(evaluateTest(argument, scope));
  if (operator === 'delete') decline('`delete`');
  if (operator !== 'void' && operator !== 'typeof') {
    return unary(operator, evaluateExpression(argument, scope));
  }
  const value = evaluate(argument, scope);
  return operator === 'void' ? literal(undefined) : typeOf(value);
}

function typeOf(value: Value): Expression {
  if (isData(value)) return unary('typeof', toExpression(value));
  const kind = value.kind === 'constant' ? value.value.kind : value.kind;
  if (kind === 'global' || kind === 'import' || kind === 'unusable' || kind === 'symbol')
    decline('`typeof`');
  return literal(kind === 'function' || kind === 'closure' ? 'function' : 'object');
}

export function evaluateBinary(node: BinaryExpression, scope: Scope): Value {
  const test = undefinedTest(node);
  if (test) {
    const result = isUndefined(evaluate(test.subject, scope), scope);
    return test.isNegated ? not(result) : result;
  }
  return applyBinary(node.operator, evaluate(node.left, scope), evaluate(node.right, scope), scope);
}

/** `typeof value === 'undefined'`. It holds for a missing value, as `value === undefined` does. */
function isUndefined(value: Value, scope: Scope): Expression {
  return isData(value)
    ? applyBinary('===', value, literal(undefined), scope)
    : binary('===', typeOf(value), literal('undefined'));
}

export function applyBinary(operator: string, left: Value, right: Value, scope: Scope): Expression {
  const other = isNullValue(left) ? right : isNullValue(right) ? left : undefined;
  if (other && other.kind !== 'expression' && /^[=!]==?$/.test(operator)) {
    const loosely = isAbsent(other);
    const test =
      operator.length === 3
        ? strictly(loosely, nullableOf(left), nullableOf(right), true)
        : loosely;
    return operator.startsWith('!') ? not(test) : test;
  }
  return binary(operator, toExpression(toData(left, scope.settings)), toOperand(right, scope));
}

export function evaluateLogical(node: LogicalExpression, scope: Scope): Value {
  const right = (): Value => evaluate(node.right, scope);
  return applyLogical(node.operator, evaluate(node.left, scope), right, scope);
}

export function applyLogical(
  operator: LogicalExpression['operator'],
  left: Value,
  evaluateRight: () => Value,
  scope: Scope,
): Value {
  const isSet =
    operator === '??' && left.kind === 'expression' ? not(isAbsent(left)) : truthOf(left);
  const right = whenNeeded(operator === '&&' ? '&&' : '||', isSet, scope, evaluateRight);
  if (isNullValue(left)) return operator === '&&' ? left : right;

  if (left.kind === 'expression' && left.type.kind !== 'struct') {
    return logical(operator, left, toExactExpression(toData(right, scope.settings)));
  }
  // The left side is an object, which is falsy only when it is null.
  const isAlwaysSet = isSet.constant?.value === true;
  if (operator === '&&') {
    const absent = absentAs(NULL, absenceOf(nullableOf(left)));
    return isAlwaysSet ? right : choose(isSet, right, absent, scope.settings);
  }
  if (isAlwaysSet) return left;
  return absentAs(choose(isSet, left, right, scope.settings), absenceOf(nullableOf(right)));
}

/** Only a function's own variables can be assigned, as compilers do when they lower `?.`. */
export function evaluateAssignment(node: AssignmentExpression, scope: Scope): Value {
  const operator = node.operator.slice(0, -1);
  const right = (): Value => evaluate(node.right, scope);
  const value =
    operator === ''
      ? right()
      : operator === '&&' || operator === '||' || operator === '??'
        ? applyLogical(operator, evaluate(node.left, scope), right, scope)
        : applyBinary(operator, evaluate(node.left, scope), right(), scope);
  bindPattern(node.left, value, scope);
  return value;
}
