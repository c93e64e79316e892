import type { AnyNode } from 'acorn';
import { isFunctionNode } from '../../syntax/function-node.js';
import type { Trail } from '../../syntax/is-unused.js';
import { rootOf } from '../../syntax/root-of.js';
import { isWritten } from '../role.js';
import type { Access, CallFrame } from '../walk.js';
import { isDiscarded, trailsIn } from './is-discarded.js';
import { isUnder } from './trace.js';

const JUMPS = /^(Return|Break|Continue)Statement$/;

/**
 * Whether what some code reads might decide if, or with what, one of `writes` happens. It follows
 * local variables by name and results to their callers, and when in doubt says yes.
 */
export function influences(
  read: Trail,
  frame: CallFrame,
  writes: readonly Access[],
  seen = new Set<AnyNode>(),
): boolean {
  const unit = unitAround(read, frame);
  const [node] = unit;
  if (!node || seen.has(node)) return false;
  seen.add(node);
  if (writes.some(write => isUnder(write, node))) return true;

  const inside = trailsIn(unit);
  const fn = unit.slice(-1);
  const leaves = unit.length === 1 || inside.some(([part]) => JUMPS.test(part?.type ?? ''));
  if (leaves && writes.some(write => fn.some(whole => isUnder(write, whole)))) return true;

  const assigned = new Set(inside.flatMap(assignedName));
  const onward = trailsIn(fn)
    .filter(([part]) => part?.type === 'Identifier' && assigned.has(part.name))
    .map((trail): [Trail, CallFrame] => [trail, frame]);
  for (const caller of leaves ? frame.callers : []) {
    onward.push([[caller.use.node, ...caller.use.ancestors], caller.frame]);
  }
  return onward.some(([trail, where]) => influences(trail, where, writes, seen));
}

/** The smallest statement, or expression with an unused value, that has all the effects of a read. */
function unitAround(trail: Trail, frame: CallFrame): Trail {
  const index = trail.findIndex((node, at) => {
    const isStatement = /(Statement|Declaration)$/.test(node.type) && !isFunctionNode(node);
    const inInnerFunction =
      node.type === 'ReturnStatement' && trail.slice(at, -1).some(isFunctionNode);
    return (isStatement && !inInnerFunction) || isDiscarded(trail.slice(at), frame);
  });
  return trail.slice(index);
}

/** The variable that this node changes, as in `list = …` or `list.size = …`. */
function assignedName([node, ...above]: Trail): string[] {
  const root = node && isWritten(node, above) ? rootOf(node) : undefined;
  return root?.type === 'Identifier' ? [root.name] : [];
}
