import { descendantsOf } from '../../syntax/children.js';
import type { Trail } from '../../syntax/is-unused.js';
import { parseFunction } from '../../syntax/parse-function.js';
import { globalAt } from '../captured-at.js';
import type { Captured } from '../captured.js';
import type { Access } from '../walk.js';
import { accumulationOf, type Accumulation } from './accumulation.js';
import { changeThrough, isCollection } from './changes.js';
import { isDiscarded } from './is-discarded.js';
import { changingCall } from './mutators.js';
import { placesOf, withCallers } from './trace.js';
import type { Merge, Outcome } from './write.js';

/** A write as it is on its own, before it is set against the rest of the lambda. */
export interface FoundWrite {
  readonly access: Access;
  readonly trail: Trail;
  readonly name: string;
  readonly outcome: Outcome;
  readonly accumulation?: Accumulation;
}

const WHAT_MERGES =
  'Only `++`, `--`, `+=`, `-=`, a running maximum or minimum, and booleans set to a constant or by ' +
  '`||=` and `&&=` can be merged. For anything else, read the rows with `pull()`. Keep a cache in ' +
  '`perTask`.';

export function findWrites(accesses: readonly Access[]): FoundWrite[] {
  const own = accesses.filter(({ frame }) => frame.fn.package === undefined);
  return own.flatMap(access => findWrite(access) ?? []);
}

function findWrite(access: Access): FoundWrite | undefined {
  const { use, value, frame, role } = access;
  // Each task has its own `.value` of a `perTask`, and may change it.
  if (value.kind === 'perTask' && access.rest.length > (role === 'write' ? 1 : 0)) return undefined;
  const isSetUp = value.kind === 'import' && (role !== 'write' || access.rest.length > 0);
  if (isSetUp && isInPerTask(access)) return undefined;
  const name = nameOf(access);
  const change = changeThrough(access);
  if (change) return { access, trail: change, name, outcome: outcomeOfChange(value, name) };
  // Setting `lastIndex` only prepares a search.
  if (role === 'write' && !(value.kind === 'regexp' && access.rest.length > 0)) {
    return assignment(access, name);
  }
  const callee = changingCall(use, node => globalAt(node, frame));
  if (callee === undefined) return undefined;
  const outcome = refused(`\`${callee}\` overwrites what is in \`${name}\`. ${WHAT_MERGES}`);
  return { access, trail: use.ancestors, name, outcome };
}

/** Inside `perTask`, a write such as `Settings.defaultZone = zone` is allowed: it sets a package up. */
function isInPerTask(access: Access): boolean {
  return withCallers(access).some(({ value }) => value.kind === 'perTask');
}

/** The code for what is changed, less a method's name. */
function nameOf({ use: { node }, frame, role, rest }: Access): string {
  const isMethod = role === 'call' && rest.length > 0 && node.type === 'MemberExpression';
  const { start, end } = isMethod ? node.object : node;
  return parseFunction(frame.fn.source).text.slice(start, end).replace(/\s+/g, '');
}

function outcomeOfChange(value: Captured, name: string): Outcome {
  if (value.kind === 'date') {
    return refused(
      `\`${name}\` is a Date that every row would change. Change a copy, \`new Date(${name})\`.`,
    );
  }
  if ('weak' in value && value.weak) {
    return refused(
      `\`${name}\` is a weak collection, whose changes cannot come back. If it holds a private ` +
        'field, compile for ES2022 or later.',
    );
  }
  const isOwn = isCollection(value) || 'members' in value;
  return isOwn ? { kind: 'collection', collection: value } : notOurs(name);
}

function assignment(access: Access, name: string): FoundWrite {
  const { use, value, rest, frame } = access;
  const trail = use.ancestors;
  const found = (outcome: Outcome): FoundWrite => ({ access, trail, name, outcome });
  const refuse = (reason: string): FoundWrite => found(refused(reason));

  const place = placesOf(access).at(-1);
  const isReached = rest.length === 0 || (rest.length === 1 && 'members' in value);
  if (!place || !isReached) return found(notOurs(name));
  if (place.kind === 'member' && place.owner.getters?.has(place.name)) {
    return refuse(`\`${name}\` has a getter, so it cannot be merged. Change the field behind it.`);
  }
  const accumulation = accumulationOf(trail, frame);
  if (!accumulation) {
    return refuse(
      `The value left in \`${name}\` would depend on which row came last. ${WHAT_MERGES}`,
    );
  }
  const type = rest.length > 0 ? 'undefined' : typeOf(value);
  const merge = mergeOf(accumulation, type);
  if (!merge) {
    return refuse(
      `\`${name}\` starts as ${type}, which this kind of change cannot be merged into. Start a ` +
        "total at 0, a text at '' and a flag at true or false.",
    );
  }
  const [whole] = accumulation.trail;
  if (trail[0] && [...descendantsOf(trail[0])].some(node => node.type === 'AwaitExpression')) {
    return refuse(
      `\`${name}\` is read before this \`await\` and written after it, which would undo what other ` +
        'rows do meanwhile. Await into a constant first, and add that.',
    );
  }
  if (whole?.type !== 'IfStatement' && !isDiscarded(accumulation.trail, frame)) {
    return refuse(runningValue(name));
  }
  return { ...found({ kind: 'merged', merge, place }), accumulation };
}

function typeOf(value: Captured): string {
  if (value.kind !== 'primitive') return value.kind;
  return value.value === null ? 'null' : typeof value.value;
}

function mergeOf({ merge, constant }: Accumulation, type: string): Merge | undefined {
  const isNumber = type === 'number' || type === 'bigint';
  const isEmpty = type === 'null' || type === 'undefined';
  switch (merge) {
    case 'add':
      return isNumber ? 'sum' : type === 'string' ? 'text' : undefined;
    case 'sum':
      return isNumber ? merge : undefined;
    case 'max':
    case 'min':
      return isNumber || isEmpty || type === 'string' || type === 'date' ? merge : undefined;
    case 'or':
    case 'and':
      return type === 'boolean' || (isEmpty && constant) ? merge : undefined;
  }
}

export function refused(reason: string): Outcome {
  return { kind: 'refused', reason };
}

export function runningValue(name: string): string {
  return (
    `\`${name}\` is read while it is being accumulated, and each task sees only its own share of ` +
    'it. Read it after `await ….do()`, or read the rows in order with `pull()`.'
  );
}

function notOurs(name: string): Outcome {
  return refused(
    `\`${name}\` is neither a variable of the program nor a field of one of its objects, so a ` +
      'change to it cannot come back. Accumulate into a variable.',
  );
}
