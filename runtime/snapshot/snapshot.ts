import { types } from 'node:util';
import type { Captured, CapturedFunction } from '../../codegen/analysis/captured.js';
import { mentionsOf } from '../../codegen/analysis/mentions.js';
import type { Root } from '../../codegen/analysis/uses.js';
import { Walk, type Access, type WalkReader } from '../../codegen/analysis/walk.js';
import { containerOf } from './containers.js';
import { generatedFunction, unusable, type DraftObject, type Live } from './draft.js';
import { FunctionReader } from './function-reader.js';
import {
  classOwning,
  isModule,
  isNative,
  isObject,
  isSameBuiltIn,
  sourceOf,
} from './inspector/reflection.js';
import { readMember } from './member-reader.js';
import { importedMember, packageOfClass, PackageReader } from './package-reader.js';
import { exportedInstance } from './packages/origin.js';
import { isRequire, RequireCalls } from './require-calls.js';
import { builtIn } from './values/built-ins.js';
import { marks } from './values/marks.js';
import { FIXES, offLimits } from './values/off-limits.js';
import { WeakCollections } from './weak-collections.js';
import { WholeCopier } from './whole-copier.js';

/**
 * Reads one lambda and what it uses out of the running program. A value first gets an empty node;
 * the walk then asks for the members that the code reads, or for the whole of it.
 */
export class Snapshot implements WalkReader {
  readonly fn: CapturedFunction;
  readonly functions: FunctionReader;
  readonly packages = new PackageReader(this, fn => new Snapshot(fn).fn);

  readonly #nodes = new Map<unknown, Captured>();
  readonly #lives = new Map<Captured, Live>();
  readonly #whole = new Set<Captured>();
  // Work is queued rather than nested, since a linked list can be deeper than the call stack.
  readonly #tasks: (() => void)[] = [];
  readonly #walk = new Walk(this);
  readonly #weak = new WeakCollections(this);
  readonly #requires = new RequireCalls(module => this.packages.withSetUp(module));
  readonly #copier = new WholeCopier(this);

  constructor(lambda: object) {
    this.functions = new FunctionReader(this, lambda);

    const node = this.capture(lambda, 'the function');
    this.fn =
      node.kind === 'function' ? node : generatedFunction('(...args) => fn(...args)', { fn: node });
    this.#enter(this.fn);
    this.#runToFixedPoint(false);
    this.#runToFixedPoint(true);
    this.#copier.finish();
    this.packages.finish([...this.#nodes.values()].filter(node => node.kind === 'perTask'));
  }

  /** The node of a value, made on first sight. `holder` is the object on which it was found. */
  capture(value: unknown, path: string, holder?: object): Captured {
    if (!isObject(value) && typeof value !== 'symbol') {
      return { kind: 'primitive', value } as Captured;
    }
    let node = this.#nodes.get(value);
    if (!node) {
      if (this.packages.owns(holder)) this.packages.noteOwned(value);
      node = builtIn(value) ?? this.packages.withSetUp(this.#describe(value, path, holder));
      this.#nodes.set(value, node);
    }
    return node;
  }

  /** As `capture`, taking all of the value. */
  captureWhole(value: unknown, path: string, holder?: object): Captured {
    const node = this.capture(value, path, holder);
    this.useWhole(node);
    return node;
  }

  /** The real object or function behind a node that is copied. */
  liveOf(node: Captured): Live | undefined {
    return node.kind === 'object' || node.kind === 'function' ? this.#lives.get(node) : undefined;
  }

  lives(): Iterable<Live> {
    return this.#lives.values();
  }

  register(live: Live): void {
    this.#lives.set(live.draft, live);
  }

  later(task: () => void): void {
    this.#tasks.push(task);
  }

  /** Takes all of a value, because it goes where the walk cannot follow. */
  useWhole(node: Captured | undefined): void {
    if (node?.kind !== 'object' && node?.kind !== 'function') return;
    if (this.#whole.has(node)) return;
    this.#whole.add(node);
    if (node.kind === 'function') this.#enter(node);
    const live = this.liveOf(node);
    if (live) this.later(() => this.#copier.copy(live));
  }

  outer(fn: CapturedFunction, root: Exclude<Root, { kind: 'parameter' }>): Captured | undefined {
    const live = this.liveOf(fn);
    switch (root.kind) {
      case 'variable':
        return fn.variables.get(root.name) ?? (live && this.functions.variable(live, root.name));
      case 'super':
        if (live?.draft.kind !== 'function') return undefined;
        return (live.draft.superValue ??= this.functions.superValue(live));
      case 'this':
        this.#runTasks();
        return fn.thisValue;
      case 'self':
        return fn;
    }
  }

  member(owner: Captured, name: string): Captured | undefined {
    if (owner.kind !== 'object' && owner.kind !== 'function') return undefined;
    const live = this.liveOf(owner);
    return owner.members.get(name) ?? (live && readMember(this, live, name));
  }

  visit(access: Access): void {
    const { role, value, values, rest, use, frame } = access;
    this.#requires.visit(access);
    this.packages.visit(access);
    if (role === 'call' && value.kind === 'function' && rest.length === 0) {
      this.#mayRun(value);
    } else if (role === 'call') {
      // Code that the walk cannot see gets the receiver.
      if (use.root.kind === 'super') this.useWhole(frame.receiver ?? frame.fn.thisValue);
      else if (use.isMethod && rest.length === 0 && this.#needsReceiver(values))
        this.useWhole(values.at(-2));
    } else if ((role === 'whole' || role === 'index') && rest.length === 0) {
      const live = this.liveOf(value);
      if (live && role === 'index') this.#copier.index(live);
      this.useWhole(value);
    }
  }

  /** Whether a function from elsewhere, kept in an object of the user's, reads that object. */
  #needsReceiver(values: readonly Captured[]): boolean {
    const [owner, callee] = values.slice(-2);
    const holder = owner && this.liveOf(owner)?.value;
    if (!holder || isModule(holder) || callee?.kind !== 'import') return false;
    const fn = [...this.#nodes].find(([, node]) => node === callee)?.[0];
    return typeof fn === 'function' && !isNative(fn) && /\bthis\b/.test(sourceOf(fn));
  }

  #enter(fn: CapturedFunction): void {
    this.#mayRun(fn);
    this.#walk.enter(fn);
  }

  #mayRun(fn: CapturedFunction): void {
    const draft = this.liveOf(fn)?.draft;
    if (draft?.kind === 'function') draft.isMembersOnly = false;
    this.#copier.mention(mentionsOf(fn.source));
  }

  #runTasks(): boolean {
    const hadTasks = this.#tasks.length > 0;
    while (this.#tasks.length > 0) for (const task of this.#tasks.splice(0)) task();
    return hadTasks;
  }

  #runToFixedPoint(optional: boolean): void {
    const fillWeak = (): boolean => this.#weak.fill(this.#nodes);
    while (this.#runTasks() || this.#walk.run() || this.#copier.admit(optional) || fillWeak());
  }

  #describe(value: object | symbol, path: string, holder: object | undefined): Captured {
    if (typeof value === 'symbol') {
      return {
        kind: 'symbol',
        description: value.description,
        registered: Symbol.keyFor(value) !== undefined,
      };
    }
    const id = marks.broadcasts.get(value);
    if (id !== undefined) return { kind: 'broadcast', id };
    const prototype = types.isProxy(value) ? null : Reflect.getPrototypeOf(value);
    const imported =
      marks.imports.get(value) ?? (prototype && marks.instances.get(prototype)?.(value));
    if (imported) return imported;
    const make = marks.perTask.get(value);
    if (make) return { kind: 'perTask', make: this.captureWhole(make, path) };
    const what = offLimits(value);
    if (what !== undefined) return unusable(what, path, FIXES[what]);
    if (isRequire(value)) return this.#requires.describe(value, path);
    if (typeof value === 'function') return this.functions.describe(value, path, holder);
    if (types.isWeakMap(value) || types.isWeakSet(value)) return this.#weak.describe(value, path);

    const container = containerOf(value);
    if (!container) return this.#describeObject(value, path, holder);
    let index = 0;
    this.later(() =>
      container.fill?.(item => this.captureWhole(item, `${path}[${index++}]`, value)),
    );
    if (container.isPlain) return container.node;
    const node = this.#describeObject(value, path, holder, container.node);
    this.useWhole(node);
    return node;
  }

  #describeObject(value: object, path: string, holder?: object, core?: Captured): Captured {
    const draft: DraftObject = { kind: 'object', members: new Map(), core };
    const owner = classOwning(value, holder);
    const prototypeOf = owner && this.capture(owner, path.replace(/\.prototype$/, ''));
    if (this.packages.owns(owner)) this.packages.noteOwned(value);
    if (prototypeOf?.kind === 'function') draft.prototypeOf = prototypeOf;
    else if (prototypeOf?.kind === 'import') return importedMember(prototypeOf, 'prototype');
    else if (prototypeOf?.kind === 'global') {
      return { ...prototypeOf, path: [...prototypeOf.path, 'prototype'] };
    } else if (prototypeOf) return prototypeOf;

    const prototype = Reflect.getPrototypeOf(value);
    if (value === process || value === globalThis) {
      draft.parent = { kind: 'global', path: value === process ? ['process'] : [] };
    } else if (!isSameBuiltIn(prototype, Object.prototype)) {
      draft.parent = this.capture(prototype, path, value);
      const ownClass = prototype && classOwning(prototype, value);
      const instanceOf = prototype && this.capture(ownClass ?? Object, path);
      if (
        instanceOf?.kind === 'function' ||
        instanceOf?.kind === 'global' ||
        instanceOf?.kind === 'import'
      ) {
        draft.instanceOf = instanceOf;
      }
      const mayBeExport =
        ownClass && instanceOf?.kind === 'import' && (!holder || isModule(holder));
      const exported = mayBeExport && exportedInstance(value, ownClass);
      if (exported) return exported;
      draft.package = ownClass && instanceOf ? packageOfClass(instanceOf) : undefined;
      const standIn = ownClass && instanceOf && this.packages.instance(value, path, instanceOf);
      if (standIn) return standIn;
    }
    this.register({ draft, value, path, holder });
    return draft;
  }
}
