import { unmergeableWrite } from '../../../codegen/analysis/effects/unmergeable-write.js';
import type { MergedWrite } from '../../../codegen/analysis/effects/write.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { evaluateIn, withCallFrames } from '../../snapshot/inspector/debugger.js';
import { withGlobal } from '../../snapshot/inspector/inspector.js';
import { functionInternals, liveScopeOf } from '../../snapshot/inspector/internals.js';
import { privatesOf, withoutMarks } from '../../snapshot/inspector/private-names.js';
import { chainOf } from '../../snapshot/inspector/reflection.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

/** A variable or field of the running program, which this can read and set at any later time. */
export interface Cell {
  get(): unknown;
  set(value: unknown): void;
}

/** The cell that a write changes. For a variable, some code that sees it must be on the stack. */
export function cellOf(write: MergedWrite, snapshot: Snapshot): Cell {
  const { place } = write;
  if (place.kind === 'variable') return variableCell(write, snapshot);
  const owner = snapshot.liveOf(place.owner)?.value ?? {};
  return privatesOf(owner).has(place.name) ? privateCell(write, owner) : fieldCell(write, owner);
}

function fieldCell(write: MergedWrite, owner: object): Cell {
  const { name } = write.place;
  const descriptors = chainOf(owner).map(link => Reflect.getOwnPropertyDescriptor(link, name));
  const canBeAdded = descriptors[0] !== undefined || Object.isExtensible(owner);
  const descriptor = descriptors.find(found => found !== undefined);
  if (!canBeAdded || (descriptor && !descriptor.writable)) {
    throw unmergeableWrite(
      write,
      `\`${write.name}\` is read-only. Accumulate into a field that can be changed.`,
    );
  }
  return {
    get: (): unknown => Reflect.get(owner, name),
    set: value => Reflect.set(owner, name, value),
  };
}

function privateCell(write: MergedWrite, owner: object): Cell {
  const { name } = write.place;
  const cell: Cell = {
    get: (): unknown => privatesOf(owner).get(name)?.value,
    set: value => setPrivateField(owner, name, value),
  };
  if (isSeenBy(cell, () => [cell.get()])) return cell;
  throw unmergeableWrite(
    write,
    `The private field \`${withoutMarks(write.name)}\` cannot be set from outside its class, because a class ` +
      'above or below it has one of the same name. Make it an ordinary field.',
  );
}

/**
 * Code that is evaluated in a paused frame may name a private field from outside its class. So may
 * `Runtime.evaluate` with `replMode`, but that waits on a promise, and Node aborts the process if
 * the garbage collector takes that promise first.
 */
function setPrivateField(owner: object, name: string, value: unknown): void {
  const isSet = withGlobal([owner, value], pair =>
    withCallFrames(frames => {
      // This function is in no class, whose own field the name might mean.
      const frame = frames.find(({ functionName }) => functionName === setPrivateField.name);
      return frame && !evaluateIn(frame, `void (${pair}[0].${name} = ${pair}[1])`).threw;
    }),
  );
  if (isSet) return;
  throw new TypesparkError(
    'CAPTURE_FAILED',
    `The private field \`${withoutMarks(name)}\` could not be set. Make it an ordinary field.`,
  );
}

function variableCell(write: MergedWrite, snapshot: Snapshot): Cell {
  const { name, owner } = write.place;
  const sharers = [...snapshot.lives()]
    .filter(({ draft }) => draft.kind === 'function' && draft.bindings?.get(name) === owner)
    .map(({ value }) => value);
  const scripts = sharers.map(fn => snapshot.functions.internalsOf(fn).position?.scriptId);
  const seenBySharers = (): unknown[] =>
    sharers.map((fn): unknown =>
      Reflect.get(liveScopeOf(functionInternals(fn).scopes, name)?.object ?? {}, name),
    );

  const accessors = `({ get() { return ${name}; }, set() { ${name} = arguments[0]; } })`;
  const candidates = withCallFrames(frames =>
    frames
      .filter(({ location }) => scripts.includes(location.scriptId))
      .map(frame => evaluateIn(frame, accessors).value as Cell),
  );
  const cell = candidates.find(candidate => isSeenBy(candidate, seenBySharers));
  if (cell) return cell;
  throw new TypesparkError(
    'CAPTURE_FAILED',
    `The result cannot be merged into \`${name}\`: the function or module that declares it has ` +
      'already returned, or it is a constant. Call `forEach` where that variable is in scope, or ' +
      `keep the value in an object, as in \`state.${name}\`.`,
    { site: write.fn },
  );
}

/** Whether `observe` sees what is set through the cell. A shadowing variable fails this test. */
function isSeenBy(cell: Cell, observe: () => unknown[]): boolean {
  const probe = Symbol('probe');
  try {
    const value = cell.get();
    cell.set(probe);
    const seen = observe();
    cell.set(value);
    return seen.every(observed => observed === probe);
  } catch {
    // No such variable is in sight there, or it is a constant.
    return false;
  }
}
