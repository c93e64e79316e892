import { startOf } from '../../analysis/effects/merges.js';
import type {
  ClosureCode,
  ClosureData,
  Encoded,
  EncodedAccumulator,
  EncodedFunction,
  EncodedMembers,
  EncodedObject,
  EncodedProperty,
  Factory,
  Ref,
  Report,
} from './encoded.js';
import { absent, decodeBytes, lazyHolder, privateKey, readGlobal } from './leaves.js';
import { MissingValues } from './missing-values.js';
import { makeFillable, makeReadOnly } from './read-only.js';

export type { ClosureCode } from './encoded.js';

export type Rebuilt = (...args: unknown[]) => unknown;

/**
 * Makes captured functions again, from a closure module's default export and its data. For
 * `forEach` the last one is an extra, to be called once at the end, which gives the task's `Report`.
 */
export function rebuild(
  code: ClosureCode,
  data: string,
  broadcast: (id: string) => unknown,
): Rebuilt[] {
  return new Rebuilder(code, JSON.parse(data) as ClosureData, broadcast).run();
}

/** Every value is made empty first and filled afterwards, so that values may refer to each other. */
class Rebuilder {
  readonly #values = new Map<number, unknown>();
  readonly #filledNodes = new Set<number>();
  readonly #generators = new Map<number, ReturnType<Factory>>();
  readonly #starts = new Map<EncodedAccumulator, unknown>();
  readonly #missing = new MissingValues();

  constructor(
    private readonly code: ClosureCode,
    private readonly data: ClosureData,
    private readonly broadcast: (id: string) => unknown,
  ) {}

  run(): Rebuilt[] {
    const { nodes, roots, setUps, accumulators } = this.data;
    nodes.forEach((node, index) => this.#fill(node, index));
    // An instance of a subclass of `Map` is one object with its core. Its node is protected first.
    nodes.forEach((node, index) => this.#protect(node, index));
    for (const setUp of setUps) Reflect.get(this.#value(setUp) as object, 'value');
    const functions = roots
      .map(root => this.#value(root) as Rebuilt)
      .map(fn => (this.code.asksWhatIsMissing ? this.#missing.watch(fn) : fn));
    return accumulators ? [...functions, () => this.#report()] : functions;
  }

  #value(ref: Ref | undefined): unknown {
    if (typeof ref !== 'object' || ref === null) return ref;
    const [index] = ref;
    const node = this.data.nodes[index];
    if (node && !this.#values.has(index)) this.#values.set(index, this.#make(node, index));
    return this.#values.get(index);
  }

  #make(node: Encoded, index: number): unknown {
    switch (node.kind) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(node.text);
      case 'bigint':
        return BigInt(node.text);
      case 'date':
        return new Date(Number(node.text));
      case 'symbol':
        return node.registered ? Symbol.for(node.description ?? '') : Symbol(node.description);
      case 'regexp':
        return new RegExp(node.source, node.flags);
      case 'bytes':
        return decodeBytes(node);
      case 'array':
        return [];
      case 'set':
        return node.weak ? new WeakSet() : new Set();
      case 'map':
        return node.weak ? new WeakMap() : new Map();
      case 'global':
        return readGlobal(node.path);
      case 'import':
        return this.code.imports[node.index];
      case 'remade':
        for (const needed of node.needs) this.#filled([needed]);
        return (this.#value(node.make) as Rebuilt)();
      case 'broadcast':
        return Object.freeze(
          Object.defineProperty({}, 'value', { get: () => this.broadcast(node.id) }),
        );
      case 'perTask':
        return lazyHolder(() => this.#missing.apartFromRow(this.#value(node.make) as Rebuilt));
      case 'unusable':
        return absent(node.message);
      case 'object':
        return this.#makeObject(node);
      case 'function':
        return this.#makeFunction(node, index);
    }
  }

  #makeObject({ prototypeOf, core, made, parent }: EncodedObject): unknown {
    if (made) {
      const [type, ...args] = made.map(ref => this.#filled(ref));
      return Reflect.construct(type as Rebuilt, args);
    }
    const prototype =
      parent === undefined ? Object.prototype : (this.#value(parent) as object | null);
    if (prototypeOf === undefined && core === undefined) return Object.create(prototype);
    const existing: unknown = core
      ? this.#value(core)
      : Reflect.get(this.#value(prototypeOf) as object, 'prototype');
    return Object.setPrototypeOf(existing, prototype);
  }

  #makeFunction(node: EncodedFunction, index: number): unknown {
    const factory = node.factory === undefined ? undefined : this.code.factories[node.factory];
    const self = this.#value(node.thisValue);
    const generator = factory?.call(
      self,
      this.#value(node.superValue ?? node.parent),
      this.#missing,
    );
    if (generator) this.#generators.set(index, generator);
    // eslint-disable-next-line @typescript-eslint/no-empty-function -- only its members are used
    const fn = (generator ? generator.next().value : function () {}) as Rebuilt;
    if (node.parent !== undefined) Object.setPrototypeOf(fn, this.#value(node.parent) as object);
    return node.bound ? fn.bind(self) : fn;
  }

  /** A value that is needed whole before its turn: `Intl`'s options, or a part of a schema. */
  #filled(ref: Ref): unknown {
    const index = typeof ref === 'object' ? ref?.[0] : undefined;
    const node = index === undefined ? undefined : this.data.nodes[index];
    if (node && index !== undefined) this.#fill(node, index);
    return this.#value(ref);
  }

  #fill(node: Encoded, index: number): void {
    if (this.#filledNodes.has(index)) return;
    this.#filledNodes.add(index);
    const target = this.#value([index]);
    switch (node.kind) {
      case 'array':
        for (const item of node.items) Array.prototype.push.call(target, this.#value(item));
        break;
      case 'set': {
        const type = node.weak ? WeakSet : Set;
        for (const item of node.items) type.prototype.add.call(target, this.#value(item) as object);
        break;
      }
      case 'map': {
        const type = node.weak ? WeakMap : Map;
        for (const [key, item] of node.entries) {
          type.prototype.set.call(target, this.#value(key) as object, this.#value(item));
        }
        break;
      }
      case 'function': {
        const variables = node.variables.map(ref => this.#value(ref));
        this.#defineMembers(target as object, node);
        this.#start(index, target as object, variables);
        this.#generators.get(index)?.next(variables);
        break;
      }
      case 'object':
        this.#defineMembers(target as object, node);
        this.#start(index, target as object, []);
        break;
      default:
    }
  }

  #defineMembers(target: object, { members, properties = [] }: EncodedMembers): void {
    for (const [name, value, hidden] of members) {
      this.#define(target, name, { value, enumerable: !hidden });
    }
    for (const { key, ...property } of properties) {
      this.#define(target, this.#value(key) as string | symbol, property);
    }
  }

  #define(target: object, name: string | symbol, property: Omit<EncodedProperty, 'key'>): void {
    const { value, get, set, enumerable } = property;
    const key =
      !enumerable && typeof name === 'string' && name.startsWith('#') ? privateKey(name) : name;
    const node = typeof value === 'object' && value ? this.data.nodes[value[0]] : undefined;
    const descriptor = (
      node?.kind === 'unusable'
        ? { get: () => (this.#value(value) as Rebuilt)() }
        : value === undefined
          ? { get: this.#value(get), set: this.#value(set) }
          : { value: this.#value(value), writable: true }
    ) as PropertyDescriptor;
    if (typeof target === 'function' && key === 'prototype')
      Reflect.set(target, key, descriptor.value);
    else Object.defineProperty(target, key, { ...descriptor, enumerable, configurable: true });
  }

  #accumulatorsOf(index: number): EncodedAccumulator[] {
    return this.data.accumulators?.filter(({ node }) => node === index) ?? [];
  }

  /** Gives the accumulators of a node the values from which a task starts. */
  #start(index: number, target: object, variables: unknown[]): void {
    for (const accumulator of this.#accumulatorsOf(index)) {
      const [holder, key] = slotOf(accumulator, target, variables);
      const start = startOf(accumulator.merge, Reflect.get(holder, key));
      Reflect.set(holder, key, start);
      this.#starts.set(accumulator, start);
    }
  }

  #protect(node: Encoded, index: number): void {
    const isCopy = ['array', 'set', 'map', 'date', 'object', 'function'].includes(node.kind);
    // A frozen prototype would keep new instances from having fields of the same names.
    const isPrototype = node.kind === 'object' && node.prototypeOf !== undefined;
    if (!isCopy || isPrototype || node.protection === 'writable') return;
    const target = this.#value([index]) as object;
    if (node.kind === 'object' && node.protection === 'fillable' && !node.core)
      makeFillable(target);
    else
      makeReadOnly(
        target,
        this.#accumulatorsOf(index).map(accumulator => slotOf(accumulator, target, [])[1]),
      );
  }

  #report(): Report {
    const variables = new Map<number, unknown[]>();
    for (const [index, generator] of this.#generators)
      variables.set(index, generator.next().value as unknown[]);
    return [...this.#starts].flatMap(([accumulator, start]) => {
      const { node, place } = accumulator;
      const value: unknown = Reflect.get(
        ...slotOf(accumulator, this.#value([node]) as object, variables.get(node) ?? []),
      );
      return Object.is(value, start) ? [] : [[place, value] as const];
    });
  }
}

function slotOf(
  { key }: EncodedAccumulator,
  target: object,
  variables: unknown[],
): [holder: object, key: PropertyKey] {
  if (typeof key === 'number') return [variables, key];
  return [target, Object.hasOwn(target, privateKey(key)) ? privateKey(key) : key];
}
