import { parseFunction } from '../syntax/parse-function.js';
import { memberName } from '../syntax/property-name.js';
import { capturedAt } from './captured-at.js';
import type { Captured, CapturedFunction } from './captured.js';
import { needsThis } from './needs-this.js';
import type { Access } from './walk.js';

/** A function that needs a `this`, and would be called with none. */
export interface UnboundMethod {
  readonly method: CapturedFunction;
  /** Where it is called or handed on. Absent when it is the lambda itself. */
  readonly access?: Access;
}

/** The built-in methods whose callback gets its `this` from a second argument. */
const TAKES_THIS = /^(map|flatMap|filter|forEach|some|every|find(Last)?(Index)?)$/;
/** Those whose callback never gets one. */
const GIVES_NO_THIS = /^(reduce|reduceRight|sort|toSorted)$/;

/** `accesses` are those of the lambda and of all that it reaches. */
export function unboundMethods(
  lambda: CapturedFunction,
  accesses: readonly Access[],
): UnboundMethod[] {
  const reached = accesses.flatMap(access => {
    const { value: method, rest } = access;
    const isFound = rest.length === 0 && isUnbound(method);
    return isFound && (isCalledAlone(access, method) || isCallback(access))
      ? { method, access }
      : [];
  });
  return isUnbound(lambda) ? [{ method: lambda }, ...reached] : reached;
}

export function isUnbound(value: Captured): value is CapturedFunction {
  return value.kind === 'function' && !value.thisValue && needsThis(value.source);
}

/** Whether a method is called unbound. A `function` may use `this` only for some arguments. */
function isCalledAlone({ role, use }: Access, { source }: CapturedFunction): boolean {
  return role === 'call' && !use.isMethod && parseFunction(source).method !== undefined;
}

function isCallback({ use, frame }: Access): boolean {
  const [call] = use.ancestors;
  if (call?.type !== 'CallExpression' || call.arguments[0] !== use.node) return false;
  const name = memberName(call.callee) ?? '';
  if (!GIVES_NO_THIS.test(name) && !(TAKES_THIS.test(name) && call.arguments.length === 1)) {
    return false;
  }
  // The user's own `map`, or a package's, may well give its callback a `this`.
  const callee = capturedAt(call.callee, frame);
  return callee?.kind !== 'function' && callee?.kind !== 'import';
}
