import type { Metafile } from 'esbuild';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Captured, CapturedFunction } from '../../../codegen/analysis/captured.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';

/** Compiled code, which cannot be bundled and might not run on the executors if it could. */
export interface NativeAddon {
  /** The file, imported by the user's code, that leads to it. */
  readonly imported: string;
  /** The packages on the way to it, ending with its own. */
  readonly packages: readonly string[];
}

const PACKAGE_FOLDER = /^.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** Fields of package.json by which node-gyp, node-pre-gyp and napi-rs know an addon. */
const ADDON_FIELDS = ['gypfile', 'binary', 'napi'];

/** An addon among what the module `root` imports. The metafile's paths start at `folder`. */
export function findNativeAddon(
  { inputs, outputs }: Metafile,
  root: string,
  folder: string,
): NativeAddon | undefined {
  const included = Object.values(outputs).flatMap(output => Object.entries(output.inputs));
  const used = new Set(included.filter(([, use]) => use.bytesInOutput > 0).map(([path]) => path));
  const inspected = new Set<string>();
  const isAddon = (file: string): boolean => {
    if (file.endsWith('.node')) return true;
    const home = PACKAGE_FOLDER.exec(file)?.[0];
    if (home === undefined || inspected.has(home)) return false;
    inspected.add(home);
    return isAddonPackage(home);
  };

  const routes = new Map<string, readonly string[]>([[root, []]]);
  for (const [importer, route] of routes) {
    for (const { path, external } of inputs[importer]?.imports ?? []) {
      if (external || routes.has(path)) continue;
      const file = resolve(folder, path);
      const files = [...route, file];
      routes.set(path, files);
      if (used.has(path) && isAddon(file)) {
        const packages = files.map(each => PACKAGE_FOLDER.exec(each)?.[1] ?? each);
        return { imported: route[0] ?? file, packages: [...new Set(packages)] };
      }
    }
  }
  return undefined;
}

/** Most addons work out the name of their binary as they load, so no bundler sees it. */
function isAddonPackage(home: string): boolean {
  if (existsSync(join(home, 'binding.gyp'))) return true;
  const file = join(home, 'package.json');
  const manifest = existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as object) : {};
  return Object.entries(manifest).some(([field, value]) => ADDON_FIELDS.includes(field) && value);
}

/** The refusal of an addon, which names the variable of these lambdas that leads to it. */
export function addonError(
  addon: NativeAddon,
  lambdas: readonly CapturedFunction[],
): TypesparkError {
  const uses = lambdas.map(lambda => ({ lambda, names: namesLeadingTo(addon.imported, lambda) }));
  const use = uses.find(({ names }) => names.length > 0);
  const route = [...(use?.names.map(name => `\`${name}\``) ?? []), ...addon.packages].join(' → ');
  return new TypesparkError(
    'NOT_SHIPPABLE',
    `This query uses a native addon, which cannot be sent to the executors: ${route}. ` +
      'Use a package written in JavaScript, or call this one on the rows that come back.',
    { site: use?.lambda ?? lambdas[0] },
  );
}

function namesLeadingTo(module: string, lambda: CapturedFunction): readonly string[] {
  const routes = new Map<Captured, readonly string[]>([[lambda, []]]);
  for (const [value, names] of routes) {
    if (value.kind === 'import' && value.module === module) return names;
    for (const [name, next] of namedParts(value)) {
      if (!routes.has(next)) routes.set(next, [...names, name]);
    }
  }
  return [];
}

function namedParts(value: Captured): Iterable<readonly [string, Captured]> {
  if (value.kind === 'object') return value.members;
  if (value.kind !== 'function') return [];
  const self = value.thisValue ? [['this', value.thisValue] as const] : [];
  return [...value.variables, ...value.members, ...self];
}
