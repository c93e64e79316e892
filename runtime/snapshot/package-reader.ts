import type {
  Captured,
  CapturedFunction,
  CapturedImport,
  CapturedPerTask,
  PackageSetUp,
} from '../../codegen/analysis/captured.js';
import { withCallers } from '../../codegen/analysis/effects/trace.js';
import type { Access } from '../../codegen/analysis/walk.js';
import { getOrInsert, memoize } from '../../codegen/support/memoize.js';
import { generatedFunction, unusable } from './draft.js';
import { ownValue } from './inspector/reflection.js';
import { findRecipe, hasMethodsAfresh } from './packages/find-recipe.js';
import { isPackageMade } from './packages/object-state.js';
import { exportAmong } from './packages/package-exports.js';
import { distinctFiles, importsOf } from './packages/package-source.js';
import { setUpOf } from './packages/set-up.js';
import type { Snapshot } from './snapshot.js';
import { changeAt, type Change } from './source/changes.js';
import { isProgram, packageName, packageOf, withDependencies } from './source/package-folder.js';
import { listUserModules, userModulesContaining } from './source/user-modules.js';

/** The one thing to do about any object of a package's that cannot be sent. */
export const MAKE_PER_TASK =
  "Make it in `perTask(() => …)` and use its `.value`, or make it at a module's top level from " +
  'constants that need no I/O and no `process.env`.';

/** Each search may start processes, and an array can hold thousands of one package's objects. */
const MOST_FAILED_SEARCHES = 5;

/** The name of the package that a class is from, if it is from one. */
export function packageOfClass(type: Captured): string | undefined {
  if (type.kind === 'function') return type.package;
  return type.kind === 'import' && (type.make ?? type.setUps)
    ? packageName(type.module)
    : undefined;
}

export function importedMember(owner: CapturedImport, key: string): CapturedImport {
  if (!owner.make) return { ...owner, path: [...owner.path, key] };
  const make = generatedFunction('() => owner[key]', {
    owner,
    key: { kind: 'primitive', value: key },
  });
  return { ...owner, path: [...owner.path, key], make };
}

/** Deals with the packages that one lambda uses: their set-up, and the objects that they made. */
export class PackageReader {
  /** For each package's folder, the list that all of its imports share, which `finish` fills. */
  readonly #setUps = new Map<string, PackageSetUp[]>();
  readonly #changes: {
    readonly folder: string;
    readonly change: Change;
    readonly access: Access;
  }[] = [];
  readonly #holders = new Map<object, CapturedImport | undefined>();
  readonly #owned = new Set<unknown>();
  readonly #failedSearches = new Map<string | undefined, number>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly captureApart: (fn: object) => CapturedFunction,
  ) {}

  /** Notes that a value is a part of something of a package's that is being copied. */
  noteOwned(value: unknown): void {
    this.#owned.add(value);
  }

  owns(value: unknown): boolean {
    return this.#owned.has(value);
  }

  withSetUp(node: Captured): Captured {
    const folder =
      node.kind === 'import' && !node.make && !node.isLibrary ? packageOf(node.module) : undefined;
    if (node.kind !== 'import' || folder === undefined || isProgram(folder)) return node;
    return { ...node, setUps: getOrInsert(this.#setUps, folder, () => []) };
  }

  /** Notes where the shipped code sets a package up itself. */
  visit(access: Access): void {
    const { value, rest, use, frame } = access;
    const folder = value.kind === 'import' && value.setUps ? packageOf(value.module) : undefined;
    if (value.kind !== 'import' || folder === undefined || frame.fn.package !== undefined) return;
    const name = [value.path.at(-1), ...use.path, ...rest].findLast(part => part !== 'default');
    const change = changeAt(use.node, name ?? '', use.ancestors);
    if (change) this.#changes.push({ folder, change, access });
  }

  finish(perTasks: readonly CapturedPerTask[]): void {
    const found = new Map<string, PackageSetUp>();
    for (const [used, setUps] of this.#setUps) {
      for (const folder of withDependencies(used)) {
        const setUp = getOrInsert(found, folder, () => this.#setUpOf(folder, perTasks));
        const hasWork = setUp.statements !== undefined || setUp.refusal !== undefined;
        if (folder === used || hasWork) setUps.push(setUp);
      }
    }
  }

  /** What stands for an instance of a package's class, unless a copy of its properties will do. */
  instance(value: object, path: string, type: Captured): Captured | undefined {
    const name = packageOfClass(type);
    if (name === undefined) return undefined;
    const isData = this.owns(value) || !isPackageMade(value);
    // The package would not know an instance of a copy of its class for one of its own.
    const isClassCopied = type.kind === 'function' && !this.owns(value);
    const remade = isData && !isClassCopied ? undefined : this.#remake(value, path, name);
    if (remade) return remade;
    this.noteOwned(value);
    return isData || this.#hasMethodsAfresh(Reflect.getPrototypeOf(value) ?? {})
      ? undefined
      : unusable(`an object from ${name} that could not be made again`, path, MAKE_PER_TASK);
  }

  /**
   * What stands for a function that a package made, if it can be made again. One that is a property
   * of an object from the same call is taken from that object, so that they share their state.
   */
  closure(
    fn: object,
    path: string,
    name: string | undefined,
    holder?: object,
  ): Captured | undefined {
    const key = holder && Object.keys(holder).find(other => ownValue(holder, other) === fn);
    const owner = holder && key !== undefined && this.#remakeHolder(holder, path);
    const remade = owner ? importedMember(owner, key) : this.#remake(fn, path, name);
    if (!remade && name !== undefined) this.noteOwned(fn);
    return remade;
  }

  readonly #hasMethodsAfresh = memoize((prototype: object) =>
    hasMethodsAfresh(prototype, this.captureApart),
  );

  #remakeHolder(holder: object, path: string): CapturedImport | undefined {
    return getOrInsert(this.#holders, holder, () => {
      const above = path.slice(0, Math.max(path.lastIndexOf('.'), 0));
      return above === '' ? undefined : this.#remake(holder, above, undefined);
    });
  }

  #remake(value: object, path: string, from: string | undefined): CapturedImport | undefined {
    const name = /[^.]*$/.exec(path)?.[0] ?? path;
    const failures = this.#failedSearches.get(from) ?? 0;
    if (from !== undefined && failures >= MOST_FAILED_SEARCHES) return undefined;
    listUserModules();
    // It may be the export of another package than the one that made it.
    const exported = exportAmong(
      value,
      distinctFiles(userModulesContaining(name).flatMap(importsOf)),
    );
    if (exported) return exported;

    const functions = [...this.snapshot.lives()].flatMap(live =>
      live.draft.kind === 'function' ? [live.value] : [],
    );
    const recipe = findRecipe(value, { name, package: from, functions }, this.captureApart);
    if (!recipe) {
      this.#failedSearches.set(from, failures + 1);
      return undefined;
    }
    const make = this.snapshot.capture(recipe, path);
    this.snapshot.useWhole(make);
    return { kind: 'import', module: from ?? '', path: [name], make };
  }

  #setUpOf(folder: string, perTasks: readonly CapturedPerTask[]): PackageSetUp {
    const own = this.#changes.filter(change => change.folder === folder);
    const callers = own
      .filter(({ change }) => change.isEvident)
      .flatMap(({ access }) => withCallers(access))
      .map(({ frame }): Captured => frame.fn);
    const changes = own.map(({ change }) => change);
    const setUp = setUpOf(folder, changes);
    return { ...setUp, perTasks: perTasks.filter(({ make }) => callers.includes(make)) };
  }
}
