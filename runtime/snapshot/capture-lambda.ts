import type { CapturedFunction } from '../../codegen/analysis/captured.js';
import { originalPath } from '../../codegen/analysis/original-path.js';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { uninitialised, UNINITIALISED } from './function-reader.js';
import { UNKNOWN_THIS } from './inspector/lexical-this.js';
import { requireBound } from './require-bound.js';
import { Snapshot } from './snapshot.js';
import { unassignedVariables } from './unassigned-variables.js';

/**
 * Reads a lambda and the present values of what it uses. Call it while the user's call is still on
 * the stack, since only a running method can tell an arrow function's `this`.
 */
export function captureLambda(fn: unknown): CapturedFunction {
  return takeSnapshot(fn).fn;
}

/** As `captureLambda`, keeping the way back from each node to its live value. */
export function takeSnapshot(fn: unknown): Snapshot {
  if (typeof fn !== 'function') {
    const got = fn === null ? 'null' : typeof fn;
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `Expected a function such as \`o => o.id\`, but got ${got}.`,
    );
  }
  const snapshot = unlessTooDeep(() => new Snapshot(fn));
  const site = snapshot.fn;
  const early = unassignedVariables(snapshot, fn).map(uninitialised);
  for (const value of [site.thisValue, ...site.variables.values(), ...early]) {
    if (value?.kind !== 'unusable' || ![...UNKNOWN_THIS, UNINITIALISED].includes(value.what))
      continue;
    const explanation = `\`${originalPath(site, value.path)}\` cannot be read: it is ${value.what}. ${value.fix ?? ''}`;
    throw new TypesparkError('CAPTURE_FAILED', explanation, { site });
  }
  requireBound(snapshot);
  return snapshot;
}

/** Reading a function recurses over its syntax, and generated code can chain thousands of operators. */
function unlessTooDeep(read: () => Snapshot): Snapshot {
  try {
    return read();
  } catch (error) {
    const isOverflow =
      error instanceof Error && /Maximum call stack|Not enough stack/.test(error.message);
    if (!isOverflow) throw error;
    throw new TypesparkError(
      'CAPTURE_FAILED',
      'This function, or something that it uses, nests too deeply to be read. In place of a long ' +
        'chain of operators, use `every`, `some` or `reduce` on an array.',
    );
  }
}
