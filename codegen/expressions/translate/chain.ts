import type { AnyNode, ChainExpression } from 'acorn';
import { MISSING, type Condition } from '../ir/absence.js';
import { absentAs, conditionOf, isAbsent, undefinedWhere } from './absence.js';
import { evaluateCall } from './calls.js';
import { evaluate, visit } from './evaluate.js';
import { evaluateMember } from './members.js';
import type { Scope } from './scope.js';
import type { Value } from './value.js';

/** Translates what stands before a `.`, a `[` or a `(`, or if `optional` before a `?.`. */
export type EvaluateBase = (node: AnyNode, optional: boolean) => Value;

/** Reading from `null` or `undefined` throws in JavaScript. Here it gives a missing value. */
export function asBase(value: Value): Value {
  return absentAs(value, MISSING);
}

/** `a?.b.c()`. A NULL passes through every link, so `?.` only has to say that it is `undefined`. */
export function evaluateChain({ expression }: ChainExpression, scope: Scope): Value {
  let isCutShort: Condition = false;

  const base: EvaluateBase = (node, optional) => {
    const value = link(node);
    // Where an earlier `?.` met a NULL, so does this one.
    if (optional && isCutShort !== true) isCutShort = conditionOf(isAbsent(value));
    return asBase(value);
  };
  const link = (node: AnyNode): Value => {
    if (node.type === 'MemberExpression') {
      return visit(node, scope, () =>
        evaluateMember(base(node.object, node.optional), node, scope),
      );
    }
    return node.type === 'CallExpression'
      ? visit(node, scope, () => evaluateCall(node, scope, { base }))
      : evaluate(node, scope);
  };

  const value = link(expression);
  return undefinedWhere(isCutShort, value);
}
