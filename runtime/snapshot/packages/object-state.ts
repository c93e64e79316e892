import { functionInternals } from '../inspector/internals.js';
import { privatesOf } from '../inspector/private-names.js';
import { classOwning, isNative, isObject, sourceOf } from '../inspector/reflection.js';
import { isCache, isNamespace, propertiesOf, type State } from '../rehearsal/state.js';
import { isPackagesFile } from '../source/package-folder.js';
import { isUsersFile } from '../source/user-modules.js';
import { offLimits } from '../values/off-limits.js';
import { isRewritten, namesUsedIn, variablesOf } from './function-parts.js';
import { fileOfFunction, isImportable } from './origin.js';
import { topScope } from './package-file.js';
import { recordState } from './record-state.js';

/** What an object that a package made holds, through its properties and its closures. */
export interface ObjectState {
  readonly state: State;
  /** The user's functions in it. */
  readonly callbacks: readonly object[];
  /** For each of the user's values that `state` leaves out: it, and the function that has it. */
  readonly skipped: readonly (readonly object[])[];
}

/** A scope with more variables than this is the body of a library, as lodash's is. */
const MOST_VARIABLES = 100;

/** How many objects are searched for a closure, since a package's object may be a large table. */
const MOST_SEARCHED = 1000;

/** Gives nothing for an object that holds a socket or the like. */
export function objectState(object: object): ObjectState | undefined {
  const callbacks = new Set<object>();
  const skipped: object[][] = [];
  const tied: object[] = [];

  const state = recordState('object', [object], (value, { variableOf, depth }) => {
    const isCallbacks = variableOf !== undefined && callbacks.has(variableOf);
    if (isNamespace(value) && variableOf) return { isSkipped: true };
    if (isCallbacks && !isPackageMade(value) && !isImportable(value)) {
      skipped.push([value, variableOf]);
      return { isSkipped: true };
    }
    if (offLimits(value) !== undefined) tied.push(value);
    if (typeof value !== 'function') return { hasProperties: tied.length === 0 };
    if (isNative(value)) {
      const target = functionInternals(value).bound?.target;
      if (target && isUsers(target)) skipped.push([value]);
      return { isSkipped: true };
    }
    if (isImportable(value)) return { isRewritten: isRewritten(value) };

    const source = sourceOf(value);
    const names = namesUsedIn(source).filter(name => !isCache(name));
    if (isUsers(value)) {
      callbacks.add(value);
      return { variables: variablesOf(value, names) };
    }
    const assigns = namesUsedIn(source, ({ role, path }) => role === 'write' && path.length === 0);
    const own = enclosedNames(value);
    const variables = variablesOf(
      value,
      names.filter(name => own.has(name)),
    );
    return {
      hasProperties: true,
      variables,
      isRewritten: isRewritten(value),
      isReplaceable: depth > 0,
      assigns,
    };
  });
  return tied.length > 0 ? undefined : { state, callbacks: [...callbacks], skipped };
}

/** Whether a value is a package's closure, or an instance of its that cannot be copied as data. */
export function isPackageMade(value: object): boolean {
  if (typeof value === 'function') return isPackageClosure(value);
  const prototype = Reflect.getPrototypeOf(value);
  const owner = prototype && classOwning(prototype, value);
  if (!owner || isNative(owner) || !isPackages(owner)) return false;

  const found = new Set([value]);
  for (const held of found) {
    if (typeof held === 'function' ? isPackageClosure(held) : privatesOf(held).size > 0)
      return true;
    if (typeof held === 'function' || found.size > MOST_SEARCHED) continue;
    for (const [key, part] of propertiesOf(held, 'object', false)) {
      if (isObject(part) && key !== 'constructor') found.add(part);
    }
  }
  return false;
}

function isPackageClosure(fn: object): boolean {
  return !isNative(fn) && isPackages(fn) && !isImportable(fn);
}

function isPackages(fn: object): boolean {
  return isPackagesFile(fileOfFunction(fn) ?? '');
}

function isUsers(fn: object): boolean {
  const file = fileOfFunction(fn);
  return file !== undefined && isUsersFile(file);
}

/** The variables of the calls that made a package's closure, as opposed to the package's own. */
function enclosedNames(fn: object): Set<string> {
  const { scopes } = functionInternals(fn);
  const file = fileOfFunction(fn);
  const top = file === undefined ? undefined : topScope(file, scopes);
  const end = scopes.findIndex(
    scope =>
      scope === top ||
      Object.keys(scope.object).length > MOST_VARIABLES ||
      scope.object === globalThis,
  );
  return new Set(scopes.slice(0, end).flatMap(({ object }) => Object.keys(object)));
}
