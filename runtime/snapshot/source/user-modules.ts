import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memoize } from '../../../codegen/support/memoize.js';
import { loadedScripts, sourceOfScript } from '../inspector/debugger.js';
import { fileOf } from '../inspector/source-map.js';
import { commonJsModules } from './loaded-modules.js';
import { isPackagesFile, packageName } from './package-folder.js';
import { UserModule } from './user-module.js';

/** A module is parsed only if its text suggests that it matters. */
interface Listed {
  readonly file: string;
  readonly source: string;
  readonly scriptId: string | undefined;
  /** The first and last part of each string in it that could name a module. */
  readonly mentions: ReadonlySet<string>;
}

const OUR_FOLDERS = ['../../', '../../../codegen/'].map(path =>
  fileURLToPath(new URL(path, import.meta.url)),
);

const listed = new Map<string, Listed | undefined>();

/** Whether the code in a file is the user's, as opposed to a package's, Node's or ours. */
export function isUsersFile(file: string): boolean {
  const isOurs = OUR_FOLDERS.some(ours => file.startsWith(ours));
  return !isOurs && !isPackagesFile(file);
}

/** Looks for modules that have been loaded since the last call, and says how many there are now. */
export function listUserModules(): number {
  for (const [scriptId, { url }] of loadedScripts()) {
    const file = url === '[eval]' || url === '[stdin]' ? resolve(url) : fileOf(url);
    if (file === undefined || listed.has(file)) continue;
    listed.set(
      file,
      isUsersFile(file) ? list(file, sourceAsRun(scriptId, file), scriptId) : undefined,
    );
  }
  for (const file of Object.keys(commonJsModules)) {
    if (listed.has(file)) continue;
    const isCode = /\.[cm]?[jt]sx?$/.test(file) && isUsersFile(file);
    listed.set(file, isCode ? list(file, sourceOnDisk(file)) : undefined);
  }
  return listed.size;
}

export function userModuleAt(file: string): UserModule | undefined {
  const one = listed.get(file);
  return one && parse(one);
}

export function userModulesContaining(text: string): UserModule[] {
  return modulesWhere(({ source }) => source.includes(text));
}

/** The modules that may import a package, those that may import them, and so on. */
export function userModulesUsing(name: string): UserModule[] {
  const wanted = new Set([name]);
  const found = new Set<Listed>();
  for (const mention of wanted) {
    for (const [file, one] of listed) {
      if (!one?.mentions.has(mention)) continue;
      found.add(one);
      wanted.add(stemOf(file));
      if (stemOf(file) === 'index')
        wanted
          .add(basename(dirname(file)))
          .add('.')
          .add('..');
    }
  }
  return modulesWhere(one => found.has(one));
}

function modulesWhere(test: (one: Listed) => boolean): UserModule[] {
  return [...listed.values()].flatMap(one => (one && test(one) ? (parse(one) ?? []) : []));
}

function list(file: string, text: string, scriptId?: string): Listed {
  const source = text.replace(/\/\/# sourceMappingURL=data:\S*\s*$/, '');
  const strings = [...source.matchAll(/["']([^\s"']+)(?=["'])/g)].map(([, inside = '']) => inside);
  const mentions = new Set(strings.flatMap(inside => [packageName(inside), stemOf(inside)]));
  return { file, source, scriptId, mentions };
}

function stemOf(path: string): string {
  return basename(path).replace(/\.[cm]?[jt]sx?$/, '');
}

const parse = memoize(({ file, source, scriptId }: Listed): UserModule | undefined => {
  try {
    return new UserModule(file, source, scriptId);
  } catch {
    return undefined;
  }
});

function sourceAsRun(scriptId: string, file: string): string {
  try {
    return sourceOfScript(scriptId);
  } catch {
    return sourceOnDisk(file);
  }
}

/** V8 forgets a CommonJS module that has run and left no function behind. */
function sourceOnDisk(file: string): string {
  try {
    const source = readFileSync(file, 'utf8');
    if (!extname(file).includes('t')) return source;
    const { transformSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
    return transformSync(source, { loader: file.endsWith('x') ? 'tsx' : 'ts', format: 'cjs' }).code;
  } catch {
    return '';
  }
}

/** Whether the program has loaded a file, be it the user's or a package's. */
export function isLoaded(file: string): boolean {
  return listed.has(file);
}
