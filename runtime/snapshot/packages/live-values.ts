import { memoize } from '../../../codegen/support/memoize.js';
import { functionInternals, liveScopeOf } from '../inspector/internals.js';
import { isObject, ownValue } from '../inspector/reflection.js';
import { commonJsModules } from '../source/loaded-modules.js';
import type { Input, LiveValues } from '../source/program-slice.js';
import type { UserModule } from '../source/user-module.js';
import { isPackageMade } from './object-state.js';

/**
 * Reads variables through these functions, since V8 shows a variable only by way of a function that
 * has it in scope. A package's object is left out, so that a slice makes it again too.
 */
export function liveValuesThrough(functions: readonly object[]): LiveValues {
  const internals = functions.map(functionInternals);
  const functionsIn = memoize((module: UserModule) =>
    internals.flatMap(({ position, scopes }) => {
      const node =
        position?.scriptId === module.scriptId && position && module.functionAt(position);
      return node ? [{ node, scopes }] : [];
    }),
  );

  return {
    variable(name, declaration, module) {
      for (const { node, scopes } of functionsIn(module)) {
        const scope = module.declarationOf(name, node) === declaration && liveScopeOf(scopes, name);
        if (scope && scope.object !== globalThis) return inputOf(ownValue(scope.object, name));
      }
      return undefined;
    },
    exported(name, { file }) {
      const exports: unknown = commonJsModules[file]?.exports;
      return isObject(exports) ? inputOf(Reflect.get(exports, name)) : undefined;
    },
  };
}

/** `undefined` may be a variable whose declaration has not run. */
function inputOf(value: unknown): Input | undefined {
  return value === undefined || (isObject(value) && isPackageMade(value))
    ? undefined
    : { kind: 'value', value };
}
