import type { Captured } from '../../codegen/analysis/captured.js';
import { mentionsOf } from '../../codegen/analysis/mentions.js';
import { pathTo } from '../../codegen/analysis/path-to.js';
import { usesOf } from '../../codegen/analysis/uses.js';
import { setMember, unusable, type Live } from './draft.js';
import { classesOf, privatesOf, withUniquePrivateNames } from './inspector/private-names.js';
import { chainOf, isNative, sourceOf } from './inspector/reflection.js';
import type { Snapshot } from './snapshot.js';
import { isBuiltInGlobal } from './values/built-ins.js';

/** The members of `process` that are captured from this program. The rest are the executor's own. */
const READ_FROM_PROCESS = new Set(['env', 'argv']);

interface Found {
  readonly link: object;
  readonly descriptor: PropertyDescriptor;
  readonly isPrivate?: boolean;
}

/** Adds one member to a draft, or gives nothing if it takes a copy of the whole object. */
export function readMember(snapshot: Snapshot, live: Live, name: string): Captured | undefined {
  const { draft, value } = live;
  if (value === process && !READ_FROM_PROCESS.has(name)) {
    return setMember(draft, name, { kind: 'global', path: ['process', name] }, false);
  }
  if (value === globalThis && name !== 'process' && isBuiltInGlobal(name)) {
    return setMember(draft, name, { kind: 'global', path: [name] }, false);
  }

  const found = find(value, name);
  const isInherited = found !== undefined && found.link !== value;
  const isForeign = isInherited && !snapshot.liveOf(snapshot.capture(found.link, live.path));
  if (isForeign && name !== 'constructor' && givesCode(found, value)) {
    snapshot.useWhole(draft);
    return undefined;
  }
  if (draft.kind === 'object' && draft.core && (isForeign || !isInherited)) return undefined;

  const member = read(snapshot, live, name, found);
  if (!found && member.kind === 'primitive' && member.value === undefined) return undefined;
  if (found?.descriptor.get) (draft.getters ??= new Map()).set(name, namesReadBy(value, name));
  const isVisible = !isInherited && !found?.isPrivate && found?.descriptor.enumerable !== false;
  return setMember(draft, name, member, isVisible);
}

/** Whether a member is a method. One may come from a getter, as `format` does in `Intl`. */
function givesCode(found: Found, owner: object): boolean {
  try {
    return typeof valueOn(owner, found) === 'function';
  } catch {
    return false;
  }
}

function valueOn(owner: object, { descriptor }: Found): unknown {
  return descriptor.get ? descriptor.get.call(owner) : descriptor.value;
}

function find(value: object, name: string): Found | undefined {
  const hidden = name.startsWith('#') ? privatesOf(value).get(name) : undefined;
  if (hidden) return { link: value, descriptor: hidden, isPrivate: true };
  for (const link of chainOf(value)) {
    const descriptor = Object.hasOwn(link, name) && Reflect.getOwnPropertyDescriptor(link, name);
    if (descriptor) return { link, descriptor };
  }
  return undefined;
}

function read(snapshot: Snapshot, { value, path }: Live, name: string, found?: Found): Captured {
  const below = pathTo(path, name);
  let member: unknown;
  try {
    member = found?.isPrivate ? valueOn(value, found) : Reflect.get(value, name);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return unusable(`a getter that threw "${reason}"`, below, 'Make sure it has a value first.');
  }
  return snapshot.capture(member, below, value);
}

/** The names in a getter, and in the getters and methods of the same object that it names. */
function namesReadBy(value: object, getter: string): Set<string> {
  const names = new Set([getter]);
  for (const name of names) {
    const descriptor: { get?: unknown; value?: unknown } = find(value, name)?.descriptor ?? {};
    const code = descriptor.get ?? descriptor.value;
    if (typeof code !== 'function' || isNative(code)) continue;
    const source = withUniquePrivateNames(sourceOf(code), classesOf(value));
    for (const mention of mentionsOf(source).names) names.add(mention);
    for (const { root } of usesOf(source)) if (root.kind === 'variable') names.add(root.name);
  }
  return names;
}
