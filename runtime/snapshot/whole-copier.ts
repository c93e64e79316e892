import { types } from 'node:util';
import type { Captured } from '../../codegen/analysis/captured.js';
import { isClass } from '../../codegen/analysis/function-form.js';
import type { Mentions } from '../../codegen/analysis/mentions.js';
import { pathTo } from '../../codegen/analysis/path-to.js';
import type { Draft, DraftObject, Live } from './draft.js';
import { replaceDraft, setMember, unusable } from './draft.js';
import { privatesOf } from './inspector/private-names.js';
import { chainOf, classOwning, isObject, ownValue } from './inspector/reflection.js';
import type { Snapshot } from './snapshot.js';
import { builtIn } from './values/built-ins.js';
import { constructorArguments, isCopyable } from './values/off-limits.js';

/** A method, accessor or static member, which ships only if some code may use it. */
interface Candidate {
  readonly live: Live;
  readonly key: string | symbol;
  readonly descriptor: { value?: unknown; get?: unknown; set?: unknown; enumerable?: boolean };
}

/** The methods that JavaScript itself calls, with no name in the code. */
const CALLED_IMPLICITLY = new Set<unknown>(['toString', 'valueOf', 'toJSON', 'next', 'return']);
const OF_EVERY_FUNCTION = new Set<unknown>(['length', 'name', 'prototype', 'arguments', 'caller']);

/** Copies the objects that a lambda uses as a whole, and as much of their classes as it can reach. */
export class WholeCopier {
  readonly #mentioned = new Set<unknown>();
  readonly #indexed = new Set<object>();
  #candidates: Candidate[] = [];
  #anyMethod = false;

  constructor(private readonly snapshot: Snapshot) {}

  mention({ names, anyMethod }: Mentions): void {
    for (const name of names) this.#mentioned.add(name);
    this.#anyMethod ||= anyMethod;
  }

  /** Notes that any member of an object may be asked for, as in `Rates[currency]`. */
  index({ value }: Live): void {
    for (const link of chainOf(value)) this.#indexed.add(link);
  }

  copy(live: Live): void {
    const { draft, value } = live;
    const replacement = draft.kind === 'object' && this.#replacementFor(live, draft);
    if (replacement) {
      replaceDraft(draft, replacement);
      return;
    }

    const isClassPart = draft.kind === 'function' || draft.prototypeOf !== undefined;
    const isPackages = this.snapshot.packages.owns(value);
    for (const key of ownKeys(draft, value)) {
      const descriptor = Reflect.getOwnPropertyDescriptor(value, key) ?? {};
      if (isClassPart) this.#candidates.push({ live, key, descriptor });
      // A package's getter may change the object on which it runs.
      else if (typeof key === 'symbol' || (descriptor.get && isPackages))
        this.#add({ live, key, descriptor }, false);
      else this.#copyField(live, key);
    }
    for (const [key, descriptor] of privatesOf(value))
      this.#candidates.push({ live, key, descriptor });

    if (draft.kind === 'function') this.#copyField(live, 'name');
    const prototype = ownValue(value, 'prototype');
    if (draft.kind === 'function' && isObject(prototype)) {
      const hasMethods =
        isClass(draft.source) || Reflect.ownKeys(prototype).some(key => key !== 'constructor');
      if (hasMethods) this.#copyField(live, 'prototype');
    }
    this.snapshot.useWhole(draft.parent);
  }

  /** Adds the members that the code names, or with `optional` any that it might reach unnamed. */
  admit(optional: boolean): boolean {
    const isWanted = ({ key, live }: Candidate): boolean =>
      this.#mentioned.has(key) ||
      (optional &&
        key !== 'constructor' &&
        (this.#anyMethod ||
          // A package's imported code may use any member of that package's objects.
          this.snapshot.packages.owns(live.value) ||
          typeof key === 'symbol' ||
          CALLED_IMPLICITLY.has(key) ||
          this.#indexed.has(live.value)));
    const wanted = this.#candidates.filter(isWanted);
    this.#candidates = this.#candidates.filter(candidate => !isWanted(candidate));
    for (const candidate of wanted) this.#add(candidate, optional);
    return wanted.length > 0;
  }

  /** Puts an error in the place of each member that stays behind, in case it is reached after all. */
  finish(): void {
    for (const { live, key } of this.#candidates) {
      if (typeof key === 'symbol' || key === 'constructor' || live.draft.members.has(key)) continue;
      const what = 'a member that no code on the cluster names';
      const value = unusable(what, pathTo(live.path, key), `Use it by name, as \`.${key}\`.`);
      (live.draft.properties ??= []).push({ key, value, enumerable: false, optional: true });
    }
  }

  #copyField({ draft, value, path }: Live, name: string): void {
    const member =
      draft.kind === 'object' && draft.core
        ? this.snapshot.capture(ownValue(value, name), pathTo(path, name))
        : this.snapshot.member(draft, name);
    if (!member) return;
    // Members that were read by name came first, but the copy needs the object's own order.
    draft.members.delete(name);
    draft.members.set(name, member);
    this.snapshot.useWhole(member);
  }

  #add({ live, key, descriptor }: Candidate, optional: boolean): void {
    const { draft, path, value: holder } = live;
    if (typeof key === 'string' && draft.members.has(key)) {
      this.snapshot.useWhole(draft.members.get(key));
      return;
    }
    const part = (value: unknown): Captured =>
      this.snapshot.captureWhole(value, pathTo(path, key.toString()), holder);
    const enumerable = descriptor.enumerable ?? false;
    if (typeof key === 'string' && 'value' in descriptor && !optional) {
      setMember(draft, key, part(descriptor.value), enumerable);
      return;
    }
    (draft.properties ??= []).push({
      key: typeof key === 'string' ? key : part(key),
      value: 'value' in descriptor ? part(descriptor.value) : undefined,
      get: descriptor.get ? part(descriptor.get) : undefined,
      set: descriptor.set ? part(descriptor.set) : undefined,
      enumerable,
      optional,
    });
  }

  /** What stands for an object of which no copy can be made from its properties. */
  #replacementFor({ value, path }: Live, draft: DraftObject): Captured | undefined {
    if (value === process) return { kind: 'global', path: ['process'] };
    if (value === globalThis) return unusable('the whole of globalThis', path);
    if (types.isProxy(value)) return unusable('a Proxy', path);
    const module = wrappedBuiltInModule(value);
    if (module) {
      const members = new Map([...draft.members, ['default', module]]);
      return {
        kind: 'object',
        members,
        parent: module,
        instanceOf: { kind: 'global', path: ['Object'] },
      };
    }
    if (draft.core ?? draft.prototypeOf) return undefined;

    const foreign = chainOf(value)
      .slice(1)
      .find(link => !this.snapshot.liveOf(this.snapshot.capture(link, path)));
    if (!foreign || isCopyable(foreign)) return undefined;
    const name = ownValue(classOwning(foreign, value) ?? {}, 'name');
    const what = `an instance of ${typeof name === 'string' ? name : 'a built-in class'}`;
    const prototype = this.snapshot.capture(foreign, path);
    if (prototype.kind === 'import' && !prototype.module.startsWith('node:')) {
      const fix =
        'Its private fields cannot be set from outside its package, so create it in `perTask(() => …)`.';
      return privatesOf(value).size > 0 ? unusable(what, path, fix) : undefined;
    }
    const args =
      foreign === Reflect.getPrototypeOf(value) ? constructorArguments(value) : undefined;
    if (!args) return unusable(what, path, 'Make it in `perTask(() => …)`, and use its `.value`.');
    const madeFrom = args.map(arg => this.snapshot.capture(arg, path));
    for (const arg of madeFrom) this.snapshot.useWhole(arg);
    const { members, instanceOf } = draft;
    return { kind: 'object', members, hidden: new Set(members.keys()), instanceOf, madeFrom };
  }
}

/** The module of Node's whose namespace this is, as `import * as crypto` gives it. */
function wrappedBuiltInModule(value: object): Captured | undefined {
  const inner = ownValue(value, 'default');
  if (!isObject(inner)) return undefined;
  const module = builtIn(inner);
  const isWrapper = Object.keys(value).every(key => key === 'default' || key in inner);
  return module?.kind === 'import' && module.path.length === 0 && isWrapper ? module : undefined;
}

function ownKeys(draft: Draft, value: object): (string | symbol)[] {
  const keys = Reflect.ownKeys(value);
  if (draft.kind === 'function') return keys.filter(key => !OF_EVERY_FUNCTION.has(key));
  if (types.isNativeError(value)) return keys.filter(key => key !== 'stack');
  if (!draft.core) return keys;
  return Object.keys(value).filter(key => !/^\d+$/.test(key));
}
