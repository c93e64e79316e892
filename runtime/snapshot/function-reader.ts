import type { Captured } from '../../codegen/analysis/captured.js';
import { isArrow, isClass } from '../../codegen/analysis/function-form.js';
import { usesOf } from '../../codegen/analysis/uses.js';
import { getOrInsert, memoize } from '../../codegen/support/memoize.js';
import { generatedFunction, unusable, type DraftFunction, type Live } from './draft.js';
import type { FunctionInternals, LiveScope } from './inspector/internals.js';
import { functionInternals, liveScopeOf } from './inspector/internals.js';
import { lexicalThis } from './inspector/lexical-this.js';
import { locate, originalCode, type Placed } from './inspector/locate.js';
import { classesOf, withUniquePrivateNames } from './inspector/private-names.js';
import { chainOf, isNative, isObject, ownValue, sourceOf } from './inspector/reflection.js';
import { MAKE_PER_TASK } from './package-reader.js';
import { fileOfFunction, isBeside, originOf } from './packages/origin.js';
import { packageInternal } from './packages/package-exports.js';
import { sharesState } from './packages/package-file.js';
import type { Snapshot } from './snapshot.js';
import { isPackagesFile, packageName } from './source/package-folder.js';
import { isBuiltInGlobal } from './values/built-ins.js';
import { marks } from './values/marks.js';

/** The globals whose values are captured, since they are data or hold the program's own state. */
const READ_GLOBALS = new Set(['undefined', 'NaN', 'Infinity', 'process', 'global', 'globalThis']);

/** Gives functions their nodes, and reads what they close over. */
export class FunctionReader {
  readonly #bindings = new Map<string, Map<unknown, object>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly lambda: object,
  ) {}

  describe(fn: object, path: string, holder?: object): Captured {
    if (isNative(fn)) return this.#describeNative(fn, path);
    const internals = (): FunctionInternals => this.internalsOf(fn);
    const origin = this.#isOwn(fn) ? 'copied' : originOf(fn, internals, () => this.#userScript(fn));
    if (origin === 'internal') return unusable("one of Node's internal functions", path);
    if (origin !== 'copied') {
      return isBeside(origin.module, this.#userScript(fn)) ? this.#copy(fn, path, holder) : origin;
    }
    const file = this.#packageFileOf(fn);
    if (file === undefined) {
      const remade = this.#isCompiled(fn)
        ? this.snapshot.packages.closure(fn, path, undefined)
        : undefined;
      return remade ?? this.#copy(fn, path, holder);
    }
    const name = packageName(file);
    // A closure inside a package's copied value has no initialiser in the user's source.
    const remade =
      !this.snapshot.packages.owns(fn) && this.snapshot.packages.closure(fn, path, name, holder);
    if (remade) return remade;
    return sharesState(fn, file, this.internalsOf(fn).scopes)
      ? unusable(`a function from ${name} that keeps state of its own`, path, MAKE_PER_TASK)
      : Object.assign(this.#copy(fn, path, holder), { package: name });
  }

  variable({ value, draft }: Live, name: string): Captured | undefined {
    if (draft.kind !== 'function') return undefined;
    const { scopes, position } = this.internalsOf(value);
    const scope = liveScopeOf(scopes, name);
    if (!scope) return undefined;
    const captured =
      draft.package === undefined
        ? this.#read(scope, name)
        : this.#readInPackage(value, scope, name);
    draft.variables.set(name, captured);
    const place = [position?.scriptId, scopes.length - scopes.indexOf(scope), scope.description];
    const key = [
      name,
      ...(scope.object === globalThis ? [] : [...place, Object.keys(scope.object)]),
    ];
    (draft.bindings ??= new Map()).set(
      name,
      this.#binding(key.join(), ownValue(scope.object, name)),
    );
    return captured;
  }

  /** What `super` means in a method: the prototype of the object in which it is written. */
  superValue({ value: fn, holder, path }: Live): Captured {
    const source = sourceOf(fn);
    const holds = (link: object): boolean =>
      Reflect.ownKeys(link).some(key =>
        Object.values<unknown>({ ...Reflect.getOwnPropertyDescriptor(link, key) }).includes(fn),
      );
    const owner =
      holder && classesOf(holder).find(candidate => sourceOf(candidate).includes(source));
    const home = owner
      ? typeof holder === 'function'
        ? owner
        : ownValue(owner, 'prototype')
      : holder && chainOf(holder).findLast(holds);
    return isObject(home)
      ? this.snapshot.capture(Reflect.getPrototypeOf(home), 'super')
      : unusable(
          'a method that uses `super`, apart from its object',
          path,
          'Call it on the object.',
        );
  }

  readonly internalsOf = memoize(functionInternals);

  /** A lambda without a name was written in the call, so it is no package's export. */
  #isOwn(fn: object): boolean {
    const isOurs = marks.results.get(fn) !== undefined || marks.recipes.has(fn);
    return isOurs || (fn === this.lambda && ownValue(fn, 'name') === '');
  }

  #isBesideLambda(fn: object): boolean {
    return this.#isOwn(fn) || this.internalsOf(fn).position?.scriptId === this.#userScript(fn);
  }

  /** The file of a function that is a package's code. */
  #packageFileOf(fn: object): string | undefined {
    const file = this.#isBesideLambda(fn) ? undefined : this.#fileOf(fn);
    const isPackages = file !== undefined && isPackagesFile(file);
    return isPackages && !isBeside(file, this.#userScript(fn)) ? file : undefined;
  }

  /** Whether a function has no file though the lambda has, like one that `_.template` compiles. */
  #isCompiled(fn: object): boolean {
    return (
      !this.#isBesideLambda(fn) &&
      this.#fileOf(fn) === undefined &&
      this.#fileOf(this.lambda) !== undefined
    );
  }

  #fileOf(fn: object): string | undefined {
    return fileOfFunction(fn, () => this.internalsOf(fn));
  }

  /** A package's code has its own constants, and its own environment, on the executor. */
  #readInPackage(fn: object, scope: LiveScope, name: string): Captured {
    if (
      scope.object === globalThis &&
      isBuiltInGlobal(name) &&
      isObject(Reflect.get(globalThis, name))
    ) {
      return { kind: 'global', path: [name] };
    }
    const value = ownValue(scope.object, name);
    const isConstant =
      typeof value === 'symbol' || (isObject(value) && typeof value !== 'function');
    const file = isConstant ? this.#fileOf(fn) : undefined;
    const internal = file && packageInternal(value, file, this.internalsOf(fn).scopes);
    if (internal) return this.snapshot.packages.withSetUp(internal);
    this.snapshot.packages.noteOwned(value);
    return this.#read(scope, name);
  }

  #userScript(fn: object): string | undefined {
    const isKnown = fn !== this.lambda && this.#isOwn(this.lambda);
    return isKnown ? this.internalsOf(this.lambda).position?.scriptId : undefined;
  }

  #copy(fn: object, path: string, foundOn: object | undefined): DraftFunction {
    const text = sourceOf(fn);
    const self =
      isArrow(text) &&
      usesOf(text).some(({ root }) => root.kind === 'this' || root.kind === 'super')
        ? lexicalThis(fn, this.internalsOf(fn).position, foundOn)
        : undefined;
    const owner = self && 'value' in self && isObject(self.value) ? self.value : foundOn;
    const holder = isClass(text) ? fn : owner;
    const source = withUniquePrivateNames(text, holder ? classesOf(holder) : []);
    const draft = locatedFunction(fn, source);
    this.snapshot.register({ draft, value: fn, path, holder });
    this.snapshot.later(() => {
      if (self) {
        draft.thisValue =
          'value' in self
            ? this.snapshot.capture(self.value, 'this')
            : unusable(self.what, 'this', self.fix);
      }
      const parent = Reflect.getPrototypeOf(fn);
      if (typeof parent === 'function' && parent !== Function.prototype) {
        draft.parent = this.snapshot.capture(parent, `the base class of ${path}`);
      }
    });
    return draft;
  }

  #describeNative(fn: object, path: string): Captured {
    const { bound } = this.internalsOf(fn);
    if (!bound) return unusable('a native function, such as one from a native addon', path);
    const holder = isObject(bound.self) ? bound.self : undefined;
    const self = this.snapshot.capture(bound.self, 'this');
    const args = bound.args.map(arg => this.snapshot.capture(arg, `an argument bound to ${path}`));
    const names = args.map((_, index) => `bound${index}`);
    const variables = Object.fromEntries(args.map((arg, index) => [`bound${index}`, arg]));
    const list = [...names, '...args'].join(', ');

    let target = this.snapshot.capture(bound.target, path, holder);
    if (target.kind !== 'function') {
      return generatedFunction(`(...args) => target.call(self, ${list})`, {
        target,
        self,
        ...variables,
      });
    }
    if (!isNative(bound.target) && !isArrow(target.source)) {
      target = Object.assign(this.#copy(bound.target, path, holder), { thisValue: self });
    }
    return args.length === 0
      ? target
      : generatedFunction(`(...args) => target(${list})`, { target, ...variables });
  }

  #read({ object }: LiveScope, name: string): Captured {
    if (object === globalThis && isBuiltInGlobal(name) && !READ_GLOBALS.has(name)) {
      return { kind: 'global', path: [name] };
    }
    if (name === 'arguments') return unusable('the `arguments` of an outer function', name);
    try {
      return this.snapshot.capture(Reflect.get(object, name), name);
    } catch (error) {
      // Newer versions of V8 say when a variable is not initialised yet.
      if (error instanceof ReferenceError) return uninitialised(name);
      throw error;
    }
  }

  /** V8 does not say which functions share a variable, but shows them equal scopes and values. */
  #binding(key: string, value: unknown): object {
    const byValue = getOrInsert(this.#bindings, key, () => new Map<unknown, object>());
    return getOrInsert(byValue, value, () => ({}));
  }
}

export const UNINITIALISED = 'a variable whose declaration has not run yet';

export function uninitialised(name: string): Captured {
  const fix = 'A lambda reads its variables when it is handed to the query, so declare them first.';
  return unusable(UNINITIALISED, name, fix);
}

/** Outside the class so that its closures retain only `fn`. The position is read on demand. */
function locatedFunction(fn: object, source: string): DraftFunction {
  let position: FunctionInternals['position'];
  const placed = (): Placed | undefined => {
    position ??= functionInternals(fn).position;
    return position && { source, position };
  };
  const at: DraftFunction['locate'] = offset => {
    const place = placed();
    return place && locate(place, offset);
  };
  return {
    kind: 'function',
    source,
    variables: new Map(),
    members: new Map(),
    isMembersOnly: true,
    result: marks.results.get(fn),
    locate: at,
    original: range => {
      const place = placed();
      return place && originalCode(place, range);
    },
    get location() {
      return at(0);
    },
  };
}
