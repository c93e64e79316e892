import type { CapturedImport } from '../../codegen/capture/captured.js';
import { scriptOf } from './debugger.js';
import { functionInternals, type FunctionInternals } from './internals.js';
import { fileOf } from './source-map.js';
import { packageExport, packageOf } from './packages.js';

/** An export of a package is imported, one of Node's internals is lost, and the rest is copied. */
export type Origin = CapturedImport | 'internal' | 'copied';

const origins = new WeakMap<object, Origin>();

/** Where a function comes from. Being in `userScript` settles that without the debugger. */
export function originOf(
  fn: object,
  internals: () => FunctionInternals,
  userScript: () => string | undefined,
): Origin {
  let origin = origins.get(fn);
  if (!origin) {
    const scriptId = internals().position?.scriptId;
    if (scriptId === undefined || scriptId === userScript()) origin = 'copied';
    else if (scriptOf(scriptId).url.startsWith('node:')) origin = 'internal';
    else origin = exportBeside(fn, internals()) ?? 'copied';
    origins.set(fn, origin);
  }
  return origin;
}

/** Whether an export is from the package that a script is in, as when a program is installed. */
export function isBeside({ module }: CapturedImport, scriptId: string | undefined): boolean {
  const file = scriptId === undefined ? undefined : fileOf(scriptOf(scriptId).url);
  return file !== undefined && packageOf(file) === packageOf(module);
}

/** The export that is this instance, in the package of its class. */
export function exportedInstance(value: object, owner: object): CapturedImport | undefined {
  return exportBeside(value, functionInternals(owner));
}

function exportBeside(
  value: object,
  { position, scopes }: FunctionInternals,
): CapturedImport | undefined {
  const file = position && fileOf(scriptOf(position.scriptId).url);
  return file === undefined ? undefined : packageExport(value, file, scopes);
}
