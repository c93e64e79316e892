import { readFileSync } from 'node:fs';
import { usesOf, type Use } from '../../../codegen/analysis/uses.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { functionInternals, liveScopeOf } from '../inspector/internals.js';
import { ownValue, sourceOf } from '../inspector/reflection.js';
import { commonJsModules } from '../source/loaded-modules.js';
import { fileOfFunction } from './origin.js';

const rewritten = new Map<string, boolean>();

/** The free variables of a function, or those of which some use passes a test. */
export function namesUsedIn(source: string, test: (use: Use) => boolean = () => true): string[] {
  return usesOf(source).flatMap(use =>
    use.root.kind === 'variable' && test(use) ? use.root.name : [],
  );
}

/** The present values of some of a function's variables. Globals are left out. */
export function variablesOf(fn: object, names: readonly string[]): Map<string, unknown> {
  const scopes = names.length === 0 ? [] : functionInternals(fn).scopes;
  return new Map(
    names.flatMap((name): [string, unknown][] => {
      const scope = liveScopeOf(scopes, name);
      return scope && scope.object !== globalThis ? [[name, ownValue(scope.object, name)]] : [];
    }),
  );
}

/** tsx compiles a package of ES modules to CommonJS for a program that requires it. */
export function isRewritten(fn: object): boolean {
  const file = fileOfFunction(fn);
  const module = file === undefined ? undefined : commonJsModules[file];
  const isChanged = (file: string): boolean => !readFileSync(file, 'utf8').includes(sourceOf(fn));
  return module !== undefined && getOrInsert(rewritten, module.filename, isChanged);
}
