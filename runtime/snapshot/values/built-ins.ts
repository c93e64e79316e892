import { isBuiltin } from 'node:module';
import type { CapturedGlobal, CapturedImport } from '../../../codegen/analysis/captured.js';
import { isObject, ownValue } from '../inspector/reflection.js';
import { indexMembers, type Index } from './export-index.js';

/** Node defines its other globals as not enumerable, which sets them apart from a program's. */
const ENUMERABLE_GLOBALS = new Set(
  (
    'atob btoa clearImmediate clearInterval clearTimeout crypto fetch global navigator ' +
    'performance queueMicrotask setImmediate setInterval setTimeout structuredClone'
  ).split(' '),
);

/** Globals behind getters that are cheap to run. The others would load large parts of Node. */
const CHEAP_GETTERS = new Set([
  'Buffer',
  'atob',
  'btoa',
  'performance',
  'TextDecoder',
  'TextEncoder',
]);

const index: Index<CapturedGlobal | CapturedImport> = new Map();
const indexedModules = new Set<string>();
let modulesSeen = 0;

/** Whether every Node process has a global of this name. */
export function isBuiltInGlobal(name: string): boolean {
  const descriptor = Reflect.getOwnPropertyDescriptor(globalThis, name);
  return descriptor !== undefined && (!descriptor.enumerable || ENUMERABLE_GLOBALS.has(name));
}

/** The name under which every Node process has this very value, if there is one. */
export function builtIn(value: object | symbol): CapturedGlobal | CapturedImport | undefined {
  if (index.size === 0) indexGlobals();
  indexLoadedModules();
  return index.get(value);
}

function indexGlobals(): void {
  const globals = Object.getOwnPropertyNames(globalThis)
    .filter(name => isBuiltInGlobal(name) && !['global', 'globalThis', 'process'].includes(name))
    .map((name): [string, unknown] => [
      name,
      CHEAP_GETTERS.has(name) ? Reflect.get(globalThis, name) : ownValue(globalThis, name),
    ]);
  // `parseInt` and `Number.parseInt` are one function, which gets the shorter name.
  indexMembers(index, Object.fromEntries(globals), 3, (path): CapturedGlobal => ({
    kind: 'global',
    path,
  }));
  const methods = Object.entries(Object.getOwnPropertyDescriptors(process));
  for (const [name, { value }] of methods) {
    if (typeof value === 'function')
      index.set(value as object, { kind: 'global', path: ['process', name] });
  }
}

/** Only a module that is loaded can have given a value, and loading the others would be slow. */
function indexLoadedModules(): void {
  const loaded = Reflect.get(process, 'moduleLoadList') as string[];
  while (modulesSeen < loaded.length) {
    const name = loaded[modulesSeen++]?.replace('NativeModule ', 'node:') ?? '';
    const isPublic = isBuiltin(name) && !/^node:(_|process$|module$)/.test(name);
    if (!isPublic || indexedModules.has(name)) continue;
    indexedModules.add(name);
    const exports: unknown = process.getBuiltinModule(name);
    if (!isObject(exports)) continue;
    const at = (path: string[]): CapturedImport => ({ kind: 'import', module: name, path });
    if (!index.has(exports)) index.set(exports, at([]));
    indexMembers(index, exports, 2, at);
  }
}
