import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import type { ModuleFile } from '../../../codegen/analysis/captured.js';
import { memoize } from '../../../codegen/support/memoize.js';
import { fileOf } from '../inspector/source-map.js';

type Resolve = (specifier: string) => string;

export const { cache: commonJsModules } = createRequire(process.execPath);

const namespaceOf = memoize((file: string) => requireEsm(file, readFileSync(file)));

/** The file that an `import` or a `require` in `from` leads to, by way of the program's loaders. */
export function resolveFile(
  specifier: string,
  from: string,
  commonJs: boolean,
): string | undefined {
  try {
    return fileOf(commonJs ? createRequire(from).resolve(specifier) : resolverIn(from)(specifier));
  } catch {
    return undefined;
  }
}

/** What a module that is loaded exports. It is nothing for one that awaits at its top level. */
export function exportsOf({ module, commonJs }: ModuleFile): unknown {
  const required = commonJsModules[module];
  if (required) return commonJs ? required.exports : { default: required.exports as unknown };
  try {
    return namespaceOf(module);
  } catch {
    return undefined;
  }
}

/** `import.meta.resolve` answers only for its own module, so this makes one beside `file`. */
const resolverIn = memoize((file: string): Resolve => {
  const source = 'export const resolve = specifier => import.meta.resolve(specifier);';
  return (requireEsm(`${file}.typespark.mjs`, source) as { resolve: Resolve }).resolve;
});

/**
 * Node's own `require` of an ES module, which gives the instance that is already loaded. Calling
 * `require` would let a loader such as tsx compile a second copy.
 */
function requireEsm(file: string, source: string | Buffer): unknown {
  const module = new Module(file) as Module & {
    _compile(source: string, file: string, format: 'module'): void;
  };
  module._compile(source.toString(), file, 'module');
  return module.exports;
}
