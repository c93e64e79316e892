import type { AnyNode, Function as FunctionNode, Pattern } from 'acorn';
import type { CapturedFunction } from '../../analysis/captured.js';
import { hoistedNames, namesDeclaredBy, namesInPattern } from '../../syntax/declared-names.js';
import { parseFunction } from '../../syntax/parse-function.js';
import { subtractsKeys } from '../../syntax/subtracts-keys.js';
import { decline } from '../ir/untranslatable.js';
import { literal } from '../primitives/scalar.js';
import { fromCaptured } from './from-captured.js';
import { bindPattern } from './patterns.js';
import { Scope, type Translation } from './scope.js';
import { toData, tupleShape } from './shape.js';
import type { Closure, Value } from './value.js';

/** A function whose source we have. */
export type UserFunction =
  Closure | { readonly kind: 'constant'; readonly value: CapturedFunction };

export function isUserFunction(value: Value): value is UserFunction {
  return value.kind === 'closure' || (value.kind === 'constant' && value.value.kind === 'function');
}

/** Well short of where this process's stack, or Spark's, would overflow. */
const DEEPEST = 250;

const identityOf = (callee: UserFunction): object =>
  callee.kind === 'closure' ? callee : callee.value;

/** The body of a function, and the scope in which it runs on these arguments. */
export function enter(
  callee: UserFunction,
  args: readonly Value[],
  translation: Translation,
  {
    receiver,
    asTest = false,
  }: { readonly receiver?: Value | undefined; readonly asTest?: boolean },
): { params: readonly Pattern[]; body: AnyNode; scope: Scope } {
  if (translation.stack.includes(identityOf(callee))) decline('recursion');
  if (translation.stack.length > DEEPEST) decline('calls nested too deeply to inline');
  const fn = callee.kind === 'closure' ? callee.scope.frame.fn : callee.value;
  const node = callee.kind === 'closure' ? callee.node : inlinableNode(fn);
  if (node.async || node.generator) decline(node.async ? 'an async function' : 'a generator');

  const names = namesDeclaredBy(node as AnyNode);
  const frame = { translation, fn, asTest, values: new Map() };
  const scope = new Scope(frame, names, callee.kind === 'closure' ? callee.scope : undefined);

  if (node.id) scope.write(node.id.name, callee);
  if (names.includes('this')) {
    const bound =
      callee.kind === 'constant' && fn.thisValue ? fromCaptured(fn.thisValue) : undefined;
    const self = bound ?? receiver;
    if (self) scope.write('this', self);
  }
  const parameters = node.params.flatMap(namesInPattern);
  for (const name of hoistedNames(node.body)) {
    if (!parameters.includes(name)) scope.write(name, literal(undefined));
  }
  node.params.forEach((parameter, index) => {
    if (parameter.type === 'RestElement') {
      const rest = args.slice(index).map(arg => toData(arg, translation.settings));
      bindPattern(parameter.argument, tupleShape(rest), scope);
    } else {
      bindPattern(parameter, args[index] ?? literal(undefined), scope);
    }
  });
  return { params: node.params, body: node.body, scope };
}

/** Translates the body of a function that was entered, keeping track of what is being inlined. */
export function inside<T>(callee: UserFunction, translation: Translation, translate: () => T): T {
  translation.stack.push(identityOf(callee));
  try {
    const result = translate();
    if (callee.kind === 'constant') translation.inlined.push(callee.value);
    return result;
  } finally {
    translation.stack.pop();
  }
}

/** Whether a function compares two items by subtracting the same key of each. */
export function isKeyComparison(callee: Value): boolean {
  if (!isUserFunction(callee)) return false;
  const fn = callee.kind === 'closure' ? callee.scope.frame.fn : callee.value;
  const { node, text } = parseFunction(fn.source);
  if (callee.kind === 'closure') return subtractsKeys(callee.node, text);
  return node.type !== 'ClassExpression' && subtractsKeys(node, text);
}

function inlinableNode(fn: CapturedFunction): FunctionNode {
  if (fn.result) decline('`udf`');
  const { node } = parseFunction(fn.source);
  return node.type === 'ClassExpression' ? decline('a class') : node;
}
