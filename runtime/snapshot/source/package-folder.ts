import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { memoize } from '../../../codegen/support/memoize.js';

interface Manifest {
  readonly sideEffects?: unknown;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
}

/** The folder of the installed package that a file belongs to. */
export function packageOf(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+[\\/]/.exec(file)?.[0];
}

/** The package that a path or an import leads into: `dayjs` for `dayjs/plugin/utc`. */
export function packageName(path: string): string {
  const inside = path.replaceAll('\\', '/').replace(/^.*node_modules\//, '');
  return /^(@[^/]+\/)?[^/]*/.exec(inside)?.[0] ?? '';
}

export function hasSideEffects(folder: string): boolean {
  return manifestOf(folder).sideEffects !== false;
}

/** Whether an installed package is the user's own program, or written for typespark as that is. */
export function isProgram(folder: string): boolean {
  const isOurs = [packageName(folder), ...namesRequiredBy(folder)].includes('typespark');
  return isOurs || packageOf(process.argv[1] ?? '') === folder;
}

/** Whether the code in a file is a package's, as opposed to the user's or ours. */
export function isPackagesFile(file: string): boolean {
  const folder = packageOf(file);
  return folder !== undefined && !isProgram(folder);
}

/** The folders of all that a package depends on, however indirectly, and then its own. */
export const withDependencies = memoize((folder: string): readonly string[] => {
  const found = new Set([folder]);
  for (const user of found) {
    const homes = createRequire(join(user, 'package.json')).resolve.paths('package') ?? [];
    for (const name of namesRequiredBy(user)) {
      const installed = homes.map(home => join(home, name)).find(path => existsSync(path));
      const real = installed && packageOf(join(realpathSync(installed), 'package.json'));
      if (real) found.add(real);
    }
  }
  return [...found].reverse();
});

function namesRequiredBy(folder: string): string[] {
  const manifest = manifestOf(folder);
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
}

const manifestOf = memoize((folder: string): Manifest => {
  const file = join(folder, 'package.json');
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Manifest) : {};
});
