import { posix } from 'node:path';
import { memoize } from '../../codegen/support/memoize.js';
import ts from './typescript.cjs';

/** Whose code a declaration is. `platform` is the language's and Node's. */
export type Provenance = 'typespark' | 'platform' | 'package' | 'user';

interface Package {
  readonly name: string;
  readonly folder: string;
}

const PLATFORM_PACKAGES = new Set(['@types/node', 'undici-types']);
const LIBRARY_FOLDER = /^\/(dist\/)?runtime\//;

export function provenanceOf(declaration: ts.Node, program: ts.Program): Provenance {
  const file = declaration.getSourceFile();
  if (program.isSourceFileDefaultLibrary(file)) return 'platform';
  if (isTypespark(file)) return 'typespark';
  if (PLATFORM_PACKAGES.has(packageNameOf(file) ?? '')) return 'platform';
  return file.fileName.includes('/node_modules/') ? 'package' : 'user';
}

/** Whether this library declares something, whatever folder or link it is installed under. */
export function isTypespark(declaration: ts.Node): boolean {
  const { fileName } = declaration.getSourceFile();
  if (!fileName.includes('/runtime/')) return false;
  const found = packageAround(posix.dirname(fileName));
  return found?.name === 'typespark' && LIBRARY_FOLDER.test(fileName.slice(found.folder.length));
}

/** The name in the package.json that is nearest to a declaration. */
export function packageNameOf(declaration: ts.Node): string | undefined {
  return packageAround(posix.dirname(declaration.getSourceFile().fileName))?.name;
}

const packageAround = memoize((folder: string): Package | undefined => {
  const name = nameIn(`${folder}/package.json`);
  if (name !== undefined) return { name, folder };
  const parent = posix.dirname(folder);
  return parent === folder ? undefined : packageAround(parent);
});

function nameIn(manifest: string): string | undefined {
  const text = ts.sys.readFile(manifest);
  if (text === undefined) return undefined;
  const parsed: { config?: { name?: unknown } } = ts.parseConfigFileTextToJson(manifest, text);
  return typeof parsed.config?.name === 'string' ? parsed.config.name : undefined;
}
