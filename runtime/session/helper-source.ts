import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { pythonString } from '../../codegen/sql/escape.js';

export interface HelperSource {
  /** The Python package's name, made from its content so that versions can share a session. */
  readonly name: string;
  /** One line of Python that installs it. */
  readonly installation: string;
}

let source: HelperSource | undefined;

/** The Python helper, ready to send. */
export function helperSource(): HelperSource {
  return (source ??= readHelper());
}

/** Python that calls a function of the installed helper. The arguments are Python too. */
export function helperCall(module: string, name: string, ...args: (string | number)[]): string {
  const qualified = pythonString(`${helperSource().name}.${module}`);
  return `__import__('importlib').import_module(${qualified}).${name}(${args.join(', ')})`;
}

function readHelper(): HelperSource {
  const python = fileURLToPath(new URL('./python/', import.meta.url));
  const folder = join(python, 'typespark_driver');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter(file => file.endsWith('.py'))
    .sort()
    .map(file => [file.replaceAll(sep, '/'), readFileSync(join(folder, file), 'utf8')]);
  const text = JSON.stringify(Object.fromEntries(files));
  const name = `typespark_${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
  // Livy compiles a statement piece by piece, which loses its `from __future__` imports.
  const installer = pythonString(readFileSync(join(python, 'install_helper.py'), 'utf8'));
  const install = `\ninstall('${name}', '${gzipSync(text).toString('base64')}')`;
  return {
    name,
    installation: `exec(${installer} + ${pythonString(install)}, {'__name__': 'typespark'})`,
  };
}
