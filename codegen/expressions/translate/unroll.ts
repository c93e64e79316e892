/**
 * `map`, `flatMap` and `filter` over a list whose items are known, done here an item at a time. That
 * is how a callback can make a column for each item, as in a pivot, or take items of several types.
 */
import type { AnyNode, CallExpression } from 'acorn';
import { freeReferences } from '../../syntax/free-references.js';
import { memberName } from '../../syntax/property-name.js';
import { jsTypeOf } from '../../types/data-type.js';
import { attempt, decline, Untranslatable } from '../ir/untranslatable.js';
import { isTuple } from '../primitives/compose.js';
import { literal } from '../primitives/scalar.js';
import { truthOf } from './branch.js';
import { invoke } from './calls.js';
import { evaluate, visit } from './evaluate.js';
import { fromCaptured } from './from-captured.js';
import { spreadItems } from './literals.js';
import type { Scope } from './scope.js';
import { listShape, toData, toExpression } from './shape.js';
import type { Data, Value } from './value.js';

type Iteration = CallExpression & { readonly callee: { readonly object: AnyNode } };

function isIteration(node: AnyNode): node is Iteration {
  return (
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    node.arguments.length === 1 &&
    ['map', 'flatMap', 'filter'].includes(memberName(node.callee) ?? '')
  );
}

/** The items of the array that some code gives. It declines unless they are the same on every row. */
export function knownItems(node: AnyNode, scope: Scope): readonly Value[] {
  return visit(node, scope, () => {
    if (isIteration(node)) return iterate(node, knownItems(node.callee.object, scope), scope);
    const [only, ...others] = node.type === 'ArrayExpression' ? node.elements : [];
    const isCopy = only?.type === 'SpreadElement' && others.length === 0;
    const list = evaluate(isCopy ? only.argument : node, scope);
    if (isCopy && list.kind === 'constant' && list.value.kind === 'set' && !list.value.weak) {
      return list.value.items.map(fromCaptured);
    }
    return itemsOf(list) ?? decline('a list that differs from row to row');
  });
}

/** The array that a call gives, if its callback asks a group or a window something for each item. */
export function unrollOverGroup(node: CallExpression, scope: Scope): Data | undefined {
  if (!isIteration(node) || !node.arguments.some(callback => readsHandle(callback, scope))) {
    return undefined;
  }
  const items = attempt(() => knownItems(node.callee.object, scope));
  return items instanceof Untranslatable ? undefined : asList(iterate(node, items, scope), scope);
}

/** The same, if the receiver has items of several types, which no SQL array can hold. */
export function unrollOverTuple(node: CallExpression, list: Value, scope: Scope): Data | undefined {
  if (!isIteration(node) || list.kind !== 'shape') return undefined;
  const items = itemsOf(list);
  return items && isTuple(toExpression(list))
    ? asList(iterate(node, items, scope), scope)
    : undefined;
}

function readsHandle(code: AnyNode, scope: Scope): boolean {
  return freeReferences(code).some(({ name }) => {
    const value = scope.declares(name) ? attempt(() => scope.read(name)) : undefined;
    return value !== undefined && 'kind' in value && value.kind === 'handle';
  });
}

function itemsOf(list: Value): readonly Value[] | undefined {
  if (list.kind === 'shape' && list.present) return undefined;
  if (list.kind !== 'expression') return spreadItems(list);
  return list.items?.length === 0 ? [] : undefined;
}

function asList(items: readonly Value[], { settings }: Scope): Data {
  return listShape(items.map(item => toData(item, settings)));
}

function iterate(node: Iteration, items: readonly Value[], scope: Scope): readonly Value[] {
  const method = node.callee.type === 'MemberExpression' ? memberName(node.callee) : undefined;
  const [callback = literal(undefined)] = node.arguments.map(each => evaluate(each, scope));
  const call = (item: Value, index: number, asTest = false): Value =>
    invoke(
      callback,
      [item, literal(index), ...wholeList(callback, items, scope)],
      scope.frame.translation,
      { asTest },
    );

  if (method === 'map') return items.map((item, index) => call(item, index));
  if (method === 'flatMap') return items.flatMap((item, index) => flattened(call(item, index)));
  return items.filter((item, index) => {
    const { constant } = truthOf(call(item, index, true));
    return constant ? constant.value : decline('a list that differs from row to row');
  });
}

/** The third argument of a callback, which few take and not every list has a value for. */
function wholeList(callback: Value, items: readonly Value[], scope: Scope): Value[] {
  const params = callback.kind === 'closure' ? callback.node.params : undefined;
  const isUnused =
    params && params.length < 3 && params.every(({ type }) => type !== 'RestElement');
  return isUnused ? [] : [asList(items, scope)];
}

function flattened(result: Value): readonly Value[] {
  const isArray =
    result.kind === 'shape'
      ? result.tuple
      : result.kind === 'expression' && (jsTypeOf(result.type) === 'array' || isTuple(result));
  return itemsOf(result) ?? (isArray ? decline('a list that differs from row to row') : [result]);
}
