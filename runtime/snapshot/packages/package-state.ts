import { types } from 'node:util';
import { changingCall, isMutator } from '../../../codegen/analysis/effects/mutators.js';
import { isWritten } from '../../../codegen/analysis/role.js';
import { usesOf, type Use } from '../../../codegen/analysis/uses.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { isNative, isObject, ownValue, sourceOf } from '../inspector/reflection.js';
import { isCache, isNamespace, type State } from '../rehearsal/state.js';
import type { UserModule } from '../source/user-module.js';
import { builtIn } from '../values/built-ins.js';
import { offLimits } from '../values/off-limits.js';
import { isRewritten, namesUsedIn, variablesOf } from './function-parts.js';
import { fileOfFunction } from './origin.js';
import { recordState, type Extent, type ValueLocation } from './record-state.js';

/** Far enough for `dayjs.Ls.en.formats.LT`, counted from the module's namespace. */
const DEEPEST = 5;

/**
 * The settings of a package as they are now: what its exports show, the variables that are set by
 * the functions of these names, and those of the functions that the user has put into it.
 */
export function packageState(
  exports: readonly unknown[],
  setters: ReadonlySet<string>,
  modules: readonly UserModule[],
): State {
  const helpers = new Set<unknown>();
  const usersValues = new Set<unknown>();

  return recordState(
    'package',
    exports,
    (value, { key, depth, variableOf }: ValueLocation): Extent => {
      if (offLimits(value) !== undefined) return { isSkipped: true };
      // A collection that is in plain view is more often a cache than a setting.
      const isCollection = types.isMap(value) || types.isSet(value) || ArrayBuffer.isView(value);
      if (isCollection && !variableOf) return { isSkipped: true };
      const isUsersValue = usersValues.has(variableOf);
      // Of a module that the user's function imports, a slice has only the exports that are needed.
      if (isUsersValue && isNamespace(value)) return { isSkipped: true };
      if (typeof value !== 'function' || isNative(value)) return { hasProperties: depth < DEEPEST };

      const source = sourceOf(value);
      if (isInSource(value, modules)) {
        usersValues.add(value);
        return { variables: variablesOf(value, namesUsedIn(source)) };
      }
      const extent = {
        hasProperties: depth < DEEPEST && !isUsersValue,
        isRewritten: isRewritten(value),
      };
      if (!setters.has(key) && !helpers.has(value)) return extent;

      // date-fns sets its options in a helper of the function that it exports.
      const called = helpers.has(value) ? [] : namesUsedIn(source, ({ role }) => role === 'call');
      const callees = [...variablesOf(value, called)].flatMap(([name, callee]) =>
        helpersIn(callee, name, source).map(helper => ({ name, callee, helper })),
      );
      for (const { helper } of callees) helpers.add(helper);
      const written = variablesOf(value, namesWrittenIn(source));
      const ways = callees.map(({ name, callee }): [string, unknown] => [name, callee]);
      return { ...extent, variables: new Map([...written, ...ways]) };
    },
  );
}

/** The functions that change variables, of those that `source` calls through one variable. */
function helpersIn(callee: unknown, name: string, source: string): object[] {
  return usesOf(source)
    .filter(({ root, role }) => role === 'call' && root.kind === 'variable' && root.name === name)
    .map(({ path: [member] }) =>
      member !== undefined && isObject(callee) ? ownValue(callee, member) : callee,
    )
    .filter(fn => typeof fn === 'function')
    .filter(fn => !isNative(fn) && !builtIn(fn) && namesWrittenIn(sourceOf(fn)).length > 0);
}

function namesWrittenIn(source: string): string[] {
  const isWrite = (use: Use): boolean => {
    const { role, path } = use;
    const [parent, ...further] = use.ancestors;
    if (role === 'write' || (role === 'call' && isMutator(path.at(-1) ?? ''))) return true;
    if (role === 'index') return parent !== undefined && isWritten(parent, further);
    return changingCall(use) !== undefined;
  };
  return namesUsedIn(source, isWrite).filter(name => !isCache(name));
}

const inSource = new WeakMap<object, boolean>();

/** Searching the text rules out most functions, and is far cheaper than asking the inspector. */
function isInSource(fn: object, modules: readonly UserModule[]): boolean {
  const source = sourceOf(fn);
  return getOrInsert(inSource, fn, () =>
    modules.some(module => module.source.includes(source) && module.file === fileOfFunction(fn)),
  );
}
