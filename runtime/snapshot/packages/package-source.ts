import type { AnyNode } from 'acorn';
import type { ModuleFile } from '../../../codegen/analysis/captured.js';
import { descendantsOf } from '../../../codegen/syntax/children.js';
import { variablesDeclaredBy } from '../../../codegen/syntax/declared-names.js';
import { linksIn } from '../source/links.js';
import {
  isPackagesFile,
  packageName,
  packageOf,
  withDependencies,
} from '../source/package-folder.js';
import { ProgramSlice } from '../source/program-slice.js';
import { isFromPackage, sitesIn, type SetUpSite } from '../source/set-up-sites.js';
import { inRunningOrder } from '../source/slice-text.js';
import type { UserModule } from '../source/user-module.js';
import { isLoaded, listUserModules, userModulesUsing } from '../source/user-modules.js';

/** What the user's modules do with one package, as far as their text shows. */
export interface PackageSource {
  /** In the order in which they ran. */
  readonly modules: readonly UserModule[];
  /** The package's files that they import. */
  readonly entries: readonly ModuleFile[];
  /** What they import only for its effect: files of the package, or of one that builds on it. */
  readonly effects: readonly ModuleFile[];
  readonly sites: readonly SetUpSite[];
  readonly steps: readonly Step[];
}

/** Something at a module's top level that reaches a site, and that can run again by itself. */
export interface Step {
  readonly unit: AnyNode;
  readonly module: UserModule;
  readonly slice: ProgramSlice;
  readonly sites: readonly SetUpSite[];
}

const sources = new Map<string, { readonly loaded: number; readonly source: PackageSource }>();

export function packageSource(folder: string): PackageSource {
  const loaded = listUserModules();
  const known = sources.get(folder);
  const source = known?.loaded === loaded ? known.source : read(folder);
  sources.set(folder, { loaded, source });
  return source;
}

function read(folder: string): PackageSource {
  const name = packageName(folder);
  const modules = inRunningOrder(userModulesUsing(name));
  const imports = modules.flatMap(importsOf);
  const buildsOnIt = ({ module }: ModuleFile): boolean => {
    const home = packageOf(module);
    return home !== undefined && withDependencies(home).includes(folder);
  };
  const sites = modules.flatMap(module =>
    sitesIn(module, node => isFromPackage(node, module, name)),
  );
  return {
    modules,
    entries: distinctFiles(imports.filter(({ module }) => packageOf(module) === folder)),
    effects: distinctFiles(imports.filter(file => file.isBare && buildsOnIt(file))),
    sites,
    steps: sites.length === 0 ? [] : modules.flatMap(module => stepsIn(module, sites)),
  };
}

/** The files of packages that a module imports. An import inside a function or a branch counts only if it has run. */
export function importsOf(module: UserModule): (ModuleFile & { readonly isBare: boolean })[] {
  return linksIn(module).flatMap(({ node, link }) => {
    if (link.kind !== 'package' || !link.file) return [];
    if (!isPackagesFile(link.file.module) || !isLoaded(link.file.module)) return [];
    const isBare =
      node.type === 'ImportDeclaration'
        ? node.specifiers.length === 0
        : module.unitsOf(module.top).includes(node);
    return [{ ...link.file, isBare }];
  });
}

export function distinctFiles(files: readonly ModuleFile[]): ModuleFile[] {
  const byPath = new Map(files.map(({ module, commonJs }) => [module, { module, commonJs }]));
  return [...byPath.values()];
}

function stepsIn(module: UserModule, sites: readonly SetUpSite[]): Step[] {
  const direct = sites.filter(
    site => site.module === module && site.isEvident && !module.isInFunction(site.node),
  );
  return module.unitsOf(module.top).flatMap(unit => {
    // A declaration runs again if a statement needs it, or if it is set-up itself.
    const isSetUpItself = direct.some(({ node }) => module.ancestorsOf(node).includes(unit));
    const isDeclaration = variablesDeclaredBy(unit).length > 0 || /Function|Class/.test(unit.type);
    if (!isSetUpItself && (isDeclaration || !callsSomething(unit))) return [];
    const slice = new ProgramSlice().add(unit, module);
    const own = sites.filter(site => slice.includes(site.node, site.module));
    return slice.isComplete && own.length > 0 ? [{ unit, module, slice, sites: own }] : [];
  });
}

/** Compilers' helpers, such as the `__export` that names each of a module's functions, do not count. */
function callsSomething(unit: AnyNode): boolean {
  return [...descendantsOf(unit)].some(
    node =>
      'callee' in node && !(node.callee.type === 'Identifier' && node.callee.name.startsWith('__')),
  );
}
