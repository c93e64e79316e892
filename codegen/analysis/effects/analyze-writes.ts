import type { AnyNode } from 'acorn';
import { globalAt } from '../captured-at.js';
import type { Captured, CapturedFunction } from '../captured.js';
import { addReachable } from '../contents.js';
import type { Access } from '../walk.js';
import { findWrites, refused, runningValue, type FoundWrite } from './find-writes.js';
import { influences } from './influence.js';
import { isDiscarded } from './is-discarded.js';
import { escapes, isSamePlace, isUnder, placesOf, trace, withCallers } from './trace.js';
import type { Outcome, OutsideWrite, Range, WrittenPlace } from './write.js';

/**
 * The changes that a lambda makes to state outside itself, through any helper or method, and what
 * becomes of each in `forEach`. In any other lambda, each is an error.
 */
export function analyzeWrites(lambda: CapturedFunction): OutsideWrite[] {
  const accesses = trace(lambda);
  const found = findWrites(accesses);
  return found.map(write => {
    const { access, trail, name } = write;
    const [node = access.use.node] = trail;
    const entry = withCallers(access).find(({ frame }) => frame.fn === lambda) ?? access;
    return {
      fn: access.frame.fn,
      range: rangeOf(node),
      entry: rangeOf(entry === access ? node : callAround(entry)),
      name,
      ...(conflictOf(write, found, accesses) ?? write.outcome),
    };
  });
}

function rangeOf({ start, end }: AnyNode): Range {
  return [start, end];
}

function callAround({ role, use }: Access): AnyNode {
  return (role === 'call' ? use.ancestors[0] : undefined) ?? use.node;
}

/** Why a write that would merge on its own does not, given the rest of the lambda. */
function conflictOf(
  write: FoundWrite,
  all: readonly FoundWrite[],
  accesses: readonly Access[],
): Outcome | undefined {
  const { outcome, name, access } = write;
  if (outcome.kind !== 'merged') return undefined;
  const { place, merge } = outcome;
  const toSamePlace = all.filter(
    other => other.outcome.kind === 'merged' && isSamePlace(other.outcome.place, place),
  );
  if (toSamePlace.some(other => other.outcome.kind === 'merged' && other.outcome.merge !== merge)) {
    return refused(
      `\`${name}\` is changed in two ways whose result depends on the order of the rows. Use a ` +
        'variable for each.',
    );
  }

  const ownReads = new Set(toSamePlace.flatMap(other => other.accumulation?.reads ?? []));
  const isRead = accesses.some(
    other => !ownReads.has(other.use.node) && reads(other, place) && !isOnlyLogged(other),
  );
  if (isRead) return refused(runningValue(name));

  const decider = all.find(
    other => other !== write && other.accumulation?.guarded.some(node => isUnder(access, node)),
  );
  if (decider) {
    return refused(
      `Whether \`${name}\` changes depends on the running value of \`${decider.name}\`, which ` +
        'differs from task to task. Work out that part in a statement of its own.',
    );
  }

  const collection = all.find(other => readsChanged(other, all, accesses, access));
  return (
    collection &&
    refused(
      `\`${name}\` depends on \`${collection.name}\`, of which each task changes a copy of its own. ` +
        'Use `distinct()` or `groupBy()` first, or read the rows with `pull()`.',
    )
  );
}

/** Whether an access can see what is in a place. */
function reads(access: Access, place: WrittenPlace): boolean {
  const { role, use, frame, value } = access;
  const passed = placesOf(access).slice(0, role === 'write' ? -1 : undefined);
  const isSeen = (other: WrittenPlace): boolean =>
    isSamePlace(other, place) ||
    (other.kind === 'member' && other.owner.getters?.get(other.name)?.has(place.name) === true);
  if (passed.some(isSeen)) return true;

  const [parent] = use.ancestors;
  const isAsClass =
    (parent?.type === 'NewExpression' && parent.callee === use.node) ||
    (parent?.type === 'BinaryExpression' && parent.operator === 'instanceof');
  if (place.kind !== 'member' || isAsClass || !escapes(access)) return false;
  if (isDiscarded([use.node, ...use.ancestors], frame)) return false;
  return addReachable(value, new Set<Captured>()).includes(place.owner);
}

/** Printing a running value changes no result. */
function isOnlyLogged({ use, frame }: Access): boolean {
  return use.ancestors.some(
    node => node.type === 'CallExpression' && globalAt(node.callee, frame).startsWith('console.'),
  );
}

/** Whether `change` is to a collection whose contents have a say in `write`. */
function readsChanged(
  change: FoundWrite,
  all: readonly FoundWrite[],
  accesses: readonly Access[],
  write: Access,
): boolean {
  if (change.outcome.kind !== 'collection') return false;
  const { collection } = change.outcome;
  return accesses.some(access => {
    const isItself = access.role === 'touch' && access.rest.length === 0;
    if (access.value !== collection || isItself) return false;
    const own = all.find(other => other.access === access);
    if (own && isDiscarded(own.trail, access.frame)) return false;
    return influences([access.use.node, ...access.use.ancestors], access.frame, [write]);
  });
}
