import { getOrInsert } from '../support/memoize.js';
import type { Captured, CapturedFunction } from './captured.js';
import { isArrow } from './function-form.js';
import type { Role } from './role.js';
import { namedParameters, usesOf, type Root, type Use } from './uses.js';

/** A function together with the captured values that it is called on and with. */
export interface CallFrame {
  readonly fn: CapturedFunction;
  readonly receiver: Captured | undefined;
  readonly args: readonly (Captured | undefined)[];
  /** What leads here: calls, and uses that hand the function on. The lambda itself has none. */
  readonly callers: Access[];
}

/** A use, followed through captured values as far as they go. */
export interface Access {
  readonly frame: CallFrame;
  readonly use: Use;
  readonly role: Role;
  /** The value of the root, then of each step of the path that was followed. */
  readonly values: readonly Captured[];
  /** The last of `values`. */
  readonly value: Captured;
  /** The steps that were not followed, such as `length` on an array. */
  readonly rest: readonly string[];
}

/** Where a walk gets its values: from the live program, or from a snapshot of it. */
export interface WalkReader {
  outer(fn: CapturedFunction, root: Exclude<Root, { kind: 'parameter' }>): Captured | undefined;
  member(owner: Captured, name: string): Captured | undefined;
  visit(access: Access): void;
}

/** Visits every use of a captured value, following calls with their receivers and arguments. */
export class Walk {
  readonly #frames = new Map<string, CallFrame>();
  readonly #ids = new Map<Captured | undefined, number>();
  readonly #pending: CallFrame[] = [];

  constructor(private readonly reader: WalkReader) {}

  /** Notes that a function may run. The next `run` visits it. */
  enter(
    fn: CapturedFunction,
    caller?: Access,
    receiver?: Captured,
    args: CallFrame['args'] = [],
  ): void {
    const key = [fn, receiver, ...args].map(value => this.#id(value)).join();
    let frame = this.#frames.get(key);
    if (!frame) {
      frame = { fn, receiver, args, callers: [] };
      this.#frames.set(key, frame);
      this.#pending.push(frame);
    }
    if (caller) frame.callers.push(caller);
  }

  /** Visits the functions entered so far and all that they call. Says whether there were any. */
  run(): boolean {
    for (const frame of this.#pending) {
      for (const use of usesOf(frame.fn.source)) {
        if (use.role !== 'argument') this.#visit(frame, use);
      }
    }
    return this.#pending.splice(0).length > 0;
  }

  #visit(frame: CallFrame, use: Use): void {
    const access = this.#resolve(frame, use);
    if (access) this.reader.visit(access);
    if (use.role !== 'call') return;

    const callee = access?.rest.length === 0 && access.value.kind === 'function' && access.value;
    const followed = callee ? namedParameters(callee.source) : 0;
    const args = (use.args ?? []).map((arg, index) => {
      const passed = arg && this.#resolve(frame, arg);
      if (!passed) return undefined;
      const isFollowed = index < followed && passed.rest.length === 0;
      this.reader.visit(isFollowed ? { ...passed, role: 'touch' } : passed);
      return isFollowed && passed.value.kind !== 'primitive' ? passed.value : undefined;
    });
    if (!callee) return;
    const owner = use.isMethod ? access.values.at(-2) : undefined;
    const receiver =
      use.root.kind === 'super' ? rootValue(frame, { kind: 'this' }, this.reader) : owner;
    this.enter(callee, access, receiver, args);
  }

  #resolve(frame: CallFrame, use: Use): Access | undefined {
    let value = rootValue(frame, use.root, this.reader);
    if (!value) return undefined;
    const values = [value];
    for (const name of use.path) {
      const member = this.reader.member(value, name);
      if (!member) break;
      values.push(member);
      value = member;
    }
    return { frame, use, role: use.role, values, value, rest: use.path.slice(values.length - 1) };
  }

  #id(value: Captured | undefined): number {
    return getOrInsert(this.#ids, value, () => this.#ids.size);
  }
}

/** The value with which a use starts. */
export function rootValue(
  { fn, receiver, args }: Pick<CallFrame, 'fn'> & Partial<CallFrame>,
  root: Root,
  reader: Pick<WalkReader, 'outer'>,
): Captured | undefined {
  if (root.kind === 'parameter') return args?.[root.index];
  if (root.kind === 'this' && !isArrow(fn.source)) return fn.thisValue ?? receiver;
  return reader.outer(fn, root);
}
