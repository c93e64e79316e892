import type { CapturedImport, ModuleFile } from '../../../codegen/analysis/captured.js';
import type { LiveScope } from '../inspector/internals.js';
import { isObject, ownValue } from '../inspector/reflection.js';
import { commonJsModules, exportsOf } from '../source/loaded-modules.js';
import { hasSideEffects, packageOf } from '../source/package-folder.js';
import { indexMembers, type Index } from '../values/export-index.js';
import { packageFile, topScope } from './package-file.js';

const indexes = new Map<string, Index<CapturedImport>>();

/**
 * The export of an installed package that is this value, if there is one. `file` and `scopes` are
 * those of the value itself or of its class.
 */
export function packageExport(
  value: object,
  file: string,
  scopes: readonly LiveScope[],
): CapturedImport | undefined {
  const folder = packageOf(file);
  if (folder === undefined) return undefined;
  const moduleScope = scopes.find(({ description }) => description === 'Module');
  if (moduleScope) return indexOf(file, () => exportsIn(file, moduleScope), false).get(value);

  // A package's entry is loaded first, and may set up what its other files need.
  const loaded = Object.keys(commonJsModules).filter(name => packageOf(name) === folder);
  for (const candidate of hasSideEffects(folder) ? loaded : [file, ...loaded]) {
    const found = indexOf(candidate, () => commonJsModules[candidate]?.exports, true).get(value);
    if (found) return found;
  }
  return undefined;
}

/**
 * The export of one of these modules that is this value. It finds what one file makes and another
 * exports, as zod's classes are.
 */
export function exportAmong(
  value: object,
  files: readonly ModuleFile[],
): CapturedImport | undefined {
  for (const file of files) {
    const found = indexOf(file.module, () => exportsOf(file), file.commonJs ?? false, 'all').get(
      value,
    );
    if (found) return found;
  }
  return undefined;
}

/** The constant at the top level of a package's file that is this value, though it is no export. */
export function packageInternal(
  value: unknown,
  file: string,
  scopes: readonly LiveScope[],
): CapturedImport | undefined {
  const scope = packageOf(file) === undefined ? undefined : topScope(file, scopes);
  if (!scope) return undefined;
  const { variables, changing } = packageFile(file);
  const internal = Object.keys(scope.object).find(
    name => ownValue(scope.object, name) === value && variables.has(name) && !changing.has(name),
  );
  const commonJs = scope.description !== 'Module';
  return internal === undefined
    ? undefined
    : { kind: 'import', module: file, internal, path: [], commonJs };
}

function indexOf(
  module: string,
  read: () => unknown,
  commonJs: boolean,
  extent: 'own' | 'all' = 'own',
): Index<CapturedImport> {
  const key = `${String(commonJs)} ${extent} ${module}`;
  let index = indexes.get(key);
  if (!index) {
    index = new Map();
    indexes.set(key, index);
    const exports = read();
    const at = (path: string[]): CapturedImport => ({ kind: 'import', module, path, commonJs });
    if (isObject(exports))
      indexMembers(index.set(exports, at([])), exports, extent === 'all' ? 3 : 2, at);
  }
  return index;
}

/** An ES module's exports, read from its scope, since its namespace cannot always be loaded. */
function exportsIn(file: string, { object }: LiveScope): object {
  const names = [...packageFile(file).exports];
  return Object.fromEntries(names.map(([name, local]) => [name, ownValue(object, local)]));
}
