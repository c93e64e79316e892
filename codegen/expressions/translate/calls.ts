import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import { TypesparkError } from '../../errors/typespark-error.js';
import type { Operand } from '../ir/operand.js';
import { decline } from '../ir/untranslatable.js';
import {
  applyGlobal,
  callGlobal,
  callLibrary,
  callMethod,
  construct,
} from '../operations/members.js';
import { literal } from '../primitives/scalar.js';
import { truthOf } from './branch.js';
import { asBase, type EvaluateBase } from './chain.js';
import { fromEntries, isListing, listProperties } from './entries.js';
import { evaluate } from './evaluate.js';
import { fromCaptured, toCaptured } from './from-captured.js';
import { enter, inside, isKeyComparison, isUserFunction } from './functions.js';
import { evaluateArray, spreadItems } from './literals.js';
import { constantMember, staticKey } from './members.js';
import type { Scope, Translation } from './scope.js';
import { itemsOfSet } from './sets.js';
import { toData, toExactExpression, toExpression } from './shape.js';
import { evaluateBody } from './statements.js';
import { knownItems, unrollOverGroup, unrollOverTuple } from './unroll.js';
import { isNullValue, type Handle, type Value } from './value.js';

interface CallOptions {
  /** Whether only the truthiness of the result matters. */
  readonly asTest?: boolean;
  readonly base?: EvaluateBase;
}

export function evaluateCall(
  node: CallExpression,
  scope: Scope,
  { asTest = false, base = inner => asBase(evaluate(inner, scope)) }: CallOptions = {},
): Value {
  const { translation } = scope.frame;
  const args = (): Value[] => evaluateArguments(node.arguments, scope);
  const call = (callee: Value, receiver?: Value): Value => {
    if (node.optional && isNullValue(callee)) return literal(undefined);
    const global =
      callee.kind === 'constant' && callee.value.kind === 'global' && callee.value.path.join('.');
    const special = global ? callBySyntax(callee, global, node, scope) : undefined;
    return special ?? invoke(callee, args(), translation, { receiver, asTest });
  };

  if (node.callee.type !== 'MemberExpression') return call(base(node.callee, node.optional));

  const columns = unrollOverGroup(node, scope);
  if (columns) return columns;
  const receiver = base(node.callee.object, node.callee.optional);
  if (isNullValue(receiver)) return receiver;
  const name =
    staticKey(node.callee.property, node.callee.computed, scope) ??
    decline('a method chosen by the row');
  const method = ownMethod(receiver, name);
  if (method) return call(method, receiver);
  const items = unrollOverTuple(node, receiver, scope);
  if (items) return items;
  const operands = args().map(arg => toOperand(arg, scope));
  // Nothing else can see an array that was made on the spot, so sorting it changes nothing else.
  const sortsCopy = name === 'sort' && node.callee.object.type === 'ArrayExpression';
  const builtIn = sortsCopy ? 'toSorted' : name;
  return callMethod(toOperand(receiver, scope), builtIn, operands, scope.settings);
}

/** A call of a global whose arguments have no single SQL value, if this is one. */
function callBySyntax(
  callee: Value,
  global: string,
  node: CallExpression,
  scope: Scope,
): Value | undefined {
  if (/^Math\.(min|max)$/.test(global) && node.arguments.some(isSpread)) {
    const list = evaluateArray({ elements: node.arguments }, scope, evaluate);
    const items = spreadItems(list);
    const { translation } = scope.frame;
    return items ? invoke(callee, items, translation) : applyGlobal(global, toExpression(list));
  }
  const [only, ...others] = node.arguments;
  if (!only || isSpread(only) || others.length > 0) return undefined;
  if (global === 'Array.from') return itemsOfSet(only, scope);
  if (global === 'Object.fromEntries') return fromEntries(knownItems(only, scope), scope.settings);
  return isListing(global) ? listProperties(global, evaluate(only, scope)) : undefined;
}

const isSpread = (node: AnyNode): boolean => node.type === 'SpreadElement';

/** A method that is not one of the built-in ones of strings, arrays and the like. */
function ownMethod(receiver: Value, name: string): Value | undefined {
  if (receiver.kind === 'handle') return receiver.members.get(name) ?? noMethod(receiver, name);
  const member = receiver.kind === 'constant' ? constantMember(receiver.value, name) : undefined;
  return member && fromCaptured(member);
}

function noMethod({ members }: Handle, name: string): never {
  const known = [...members].flatMap(([each, { kind }]) => (kind === 'intrinsic' ? [each] : []));
  throw new TypesparkError(
    'INVALID_QUERY',
    `This group or window has no method \`${name}\`. It has ${known.toSorted().join(', ')}.`,
  );
}

export function evaluateNew(node: NewExpression, scope: Scope): Value {
  const callee = evaluate(node.callee, scope);
  if (callee.kind !== 'constant' || callee.value.kind !== 'global') decline('`new`');
  const args = evaluateArguments(node.arguments, scope).map(arg => toOperand(arg, scope));
  return construct(callee.value.path.join('.'), args, scope.settings);
}

function evaluateArguments(nodes: readonly AnyNode[], scope: Scope): Value[] {
  return nodes.flatMap(node =>
    node.type === 'SpreadElement'
      ? (spreadItems(evaluate(node.argument, scope)) ?? decline('spread arguments'))
      : [evaluate(node, scope)],
  );
}

/** Calls any function. The user's own is inlined: its body is translated with these arguments. */
export function invoke(
  callee: Value,
  args: readonly Value[],
  translation: Translation,
  options: { readonly receiver?: Value | undefined; readonly asTest?: boolean } = {},
): Value {
  if (callee.kind === 'intrinsic') return callee.call(args);
  if (isUserFunction(callee)) {
    const { body, scope } = enter(callee, args, translation, options);
    return inside(callee, translation, () => evaluateBody(body, scope));
  }
  const value = callee.kind === 'constant' ? callee.value : undefined;
  if (value?.kind === 'global' || (value?.kind === 'import' && value.isLibrary)) {
    const operands = args.map(arg => operandOf(arg, translation));
    const call = value.kind === 'global' ? callGlobal : callLibrary;
    return call(value.path.join('.'), operands, translation.settings);
  }
  if (value?.kind === 'import')
    decline(`the imported function \`${value.path.at(-1) ?? value.module}\``);
  return decline(
    value?.kind === 'unusable' ? value.what : 'a call of something that is not a function',
  );
}

/** A value as the operators and built-ins take it. */
export function toOperand(value: Value, scope: Scope): Operand {
  return operandOf(value, scope.frame.translation);
}

function operandOf(value: Value, translation: Translation): Operand {
  if (value.kind === 'expression') return value;
  const captured = toCaptured(value);
  if (captured && !['function', 'global', 'import'].includes(captured.kind)) {
    return { kind: 'constant', value: captured };
  }
  if (value.kind === 'shape') return toExactExpression(value);
  const call = (args: readonly Value[], asTest: boolean): Value => {
    translation.callbackDepth++;
    try {
      return invoke(value, args, translation, { asTest });
    } finally {
      translation.callbackDepth--;
    }
  };
  return {
    kind: 'callback',
    call: (...args) => toExactExpression(toData(call(args, false), translation.settings)),
    test: (...args) => truthOf(call(args, true)),
    get subtractsKeys() {
      return isKeyComparison(value);
    },
  };
}
