import type { CapturedImport } from '../../../codegen/analysis/captured.js';
import { getOrInsert } from '../../../codegen/support/memoize.js';
import { scriptOf } from '../inspector/debugger.js';
import { functionInternals, type FunctionInternals } from '../inspector/internals.js';
import { fileOf } from '../inspector/source-map.js';
import { isProgram, packageOf } from '../source/package-folder.js';
import { builtIn } from '../values/built-ins.js';
import { exportAmong, packageExport, packageInternal } from './package-exports.js';
import { packageSource } from './package-source.js';

/** A package's export is imported, one of Node's internals cannot ship, and the rest is copied. */
export type Origin = CapturedImport | 'internal' | 'copied';

const origins = new WeakMap<object, Origin>();
const files = new WeakMap<object, string | undefined>();

/** Where a function comes from. The debugger is not asked about one that is in `userScript`. */
export function originOf(
  fn: object,
  internals = (): FunctionInternals => functionInternals(fn),
  userScript?: () => string | undefined,
): Origin {
  return getOrInsert(origins, fn, () => {
    const scriptId = internals().position?.scriptId;
    if (scriptId === undefined || scriptId === userScript?.()) return 'copied';
    if (scriptOf(scriptId).url.startsWith('node:')) return 'internal';
    return importOf(fn, internals()) ?? 'copied';
  });
}

/** Whether another process can have a function from Node or from a package, with no copy. */
export function isImportable(fn: object): boolean {
  if (typeof fn !== 'function') return false;
  return builtIn(fn) !== undefined || typeof originOf(fn) === 'object';
}

/** The file in which a function is written, unless it is native or comes from `eval`. */
export function fileOfFunction(
  fn: object,
  internals = (): FunctionInternals => functionInternals(fn),
): string | undefined {
  return getOrInsert(files, fn, () => {
    const { position } = internals();
    return position && fileOf(scriptOf(position.scriptId).url);
  });
}

function importOf(fn: object, internals: FunctionInternals): CapturedImport | undefined {
  const file = fileOfFunction(fn, () => internals);
  const folder = file === undefined ? undefined : packageOf(file);
  if (file === undefined || folder === undefined) return undefined;
  const found = packageExport(fn, file, internals.scopes);
  if (found || isProgram(folder)) return found;
  return (
    exportAmong(fn, packageSource(folder).entries) ?? packageInternal(fn, file, internals.scopes)
  );
}

/** Whether a file is in the package that a script is in, as when a program is installed. */
export function isBeside(module: string, scriptId: string | undefined): boolean {
  const file = scriptId === undefined ? undefined : fileOf(scriptOf(scriptId).url);
  return file !== undefined && packageOf(file) === packageOf(module);
}

/** The export that is this instance, in the package of its class. */
export function exportedInstance(value: object, owner: object): CapturedImport | undefined {
  const { position, scopes } = functionInternals(owner);
  const file = position && fileOf(scriptOf(position.scriptId).url);
  return file === undefined ? undefined : packageExport(value, file, scopes);
}
