import { childrenOf } from '../../syntax/children.js';
import { isFunctionNode } from '../../syntax/function-node.js';
import { isUnused, type Trail } from '../../syntax/is-unused.js';
import { memberName } from '../../syntax/property-name.js';
import type { CallFrame } from '../walk.js';

/** Whether nothing uses the value of an expression. The result of the lambda itself is unused. */
export function isDiscarded(trail: Trail, frame: CallFrame, seen = new Set<CallFrame>()): boolean {
  return isUnused(trail, above =>
    isResultDiscarded(above.slice(above.findIndex(isFunctionNode)), frame, seen),
  );
}

function isResultDiscarded(trail: Trail, frame: CallFrame, seen: Set<CallFrame>): boolean {
  const [fn, parent] = trail;
  if (!parent) {
    if (seen.has(frame)) return true;
    seen.add(frame);
    return frame.callers.every(({ use, frame: caller }) =>
      isCalledForEffect([use.node, ...use.ancestors], caller, seen),
    );
  }
  const id =
    fn?.type === 'FunctionDeclaration'
      ? fn.id
      : parent.type === 'VariableDeclarator'
        ? parent.id
        : undefined;
  if (id?.type !== 'Identifier') return isCalledForEffect(trail, frame, seen);
  const isUse = ([node]: Trail): boolean =>
    node !== id && node?.type === 'Identifier' && node.name === id.name;
  return trailsIn(trail.slice(-1))
    .filter(use => isUse(use) && !(fn && use.includes(fn)))
    .every(use => isCalledForEffect(use, frame, seen));
}

/** Whether a function is called here with its result unused, or is handed to a `forEach`. */
function isCalledForEffect([fn, ...above]: Trail, frame: CallFrame, seen: Set<CallFrame>): boolean {
  const [call] = above;
  if (call?.type !== 'CallExpression') return false;
  const { callee } = call;
  if (callee === fn) return isDiscarded(above, frame, seen);
  return memberName(callee) === 'forEach';
}

/** The trail of a node and that of each node under it. */
export function trailsIn(trail: Trail): Trail[] {
  const [node] = trail;
  return node ? [trail, ...childrenOf(node).flatMap(child => trailsIn([child, ...trail]))] : [];
}
