import type { Plugin } from 'esbuild';
import { readFile } from 'node:fs/promises';
import {
  internalExport,
  internalsNeededBy,
} from '../../../codegen/node-steps/module/imports-text.js';
import { parseProgram } from '../../../codegen/syntax/program-syntax.js';

/**
 * Has a package's files export the constants that a closure module needs and that they keep to
 * themselves. A luxon `DateTime`, for one, holds an instance of a class that is no export.
 */
export function internalsPlugin(closureText: string): Plugin {
  const internals = internalsNeededBy(closureText);
  return {
    name: 'internals',
    setup(build) {
      if (Object.keys(internals).length === 0) return;
      build.onLoad({ filter: /node_modules/, namespace: 'file' }, async ({ path }) => {
        const names = internals[path];
        return names && { contents: withExports(await readFile(path, 'utf8'), names) };
      });
    },
  };
}

function withExports(source: string, names: readonly string[]): string {
  const isEsm = parseProgram(source).body.some(({ type }) => /^(Import|Export)/.test(type));
  const exporting = (name: string): string =>
    isEsm
      ? `export { ${name} as ${internalExport(name)} };`
      : `Object.defineProperty(module.exports, '${internalExport(name)}', { value: ${name} });`;
  return [source, ';', ...names.map(exporting)].join('\n');
}
