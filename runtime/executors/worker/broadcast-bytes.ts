import { isArrayBuffer, isDate, isMap, isRegExp, isSet } from 'node:util/types';
import { deserialize, serialize } from 'node:v8';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { makeReadOnly } from '../../../codegen/node-steps/module/read-only.js';
import { propertyStep } from '../../rows/schema/type-mismatch.js';

/** The most that Spark's Python broadcasts and V8's serialiser both take. */
const MOST_BYTES = 2 ** 31 - 1;

const COPIED_CLASSES = new Set(['Object', 'Array', 'Map', 'Set', 'Date', 'RegExp', 'ArrayBuffer']);

/** The bytes of a value. Refuses one that would not come out of them as it went in. */
export function broadcastBytes(value: unknown): Uint8Array {
  for (const part of partsOf(value)) {
    const what = uncopyable(part);
    if (what === undefined) continue;
    throw new TypesparkError(
      'NOT_SHIPPABLE',
      `A broadcast holds only data, but \`value${pathTo(part, value)}\` is ${what}. Broadcast ` +
        'plain objects, arrays, Maps and Sets, and pass `b.value` to the code that needs them.',
    );
  }
  const bytes = serialized(value);
  if (bytes.length <= MOST_BYTES) return bytes;
  throw new TypesparkError(
    'CAPTURE_TOO_LARGE',
    'A broadcast can be at most 2 GiB. Send the data with `spark.push`, and `join` it.',
  );
}

/** Decodes a broadcast's bytes when its value is first asked for, and only then. */
export function lazyValue(bytes: Uint8Array): () => unknown {
  let state: { readonly bytes: Uint8Array } | { readonly value: unknown } = { bytes };
  return () => {
    if ('bytes' in state) {
      const value: unknown = deserialize(state.bytes);
      for (const part of partsOf(value)) if (isContainer(part) || isDate(part)) makeReadOnly(part);
      state = { value };
    }
    return state.value;
  };
}

function serialized(value: unknown): Uint8Array {
  try {
    return serialize(value);
  } catch (cause) {
    throw new TypesparkError(
      'NOT_SHIPPABLE',
      `This value cannot be broadcast: ${String(cause)}. Broadcast a plain copy of its data.`,
      { cause },
    );
  }
}

/** The value and everything in it, each once, but for the primitives that can always be copied. */
function partsOf(value: unknown): Set<unknown> {
  const parts = new Set([value]);
  const add = (part: unknown): void => {
    const type = typeof part;
    if (type === 'object' || type === 'function' || type === 'symbol') parts.add(part);
  };
  for (const part of parts) {
    if (isMap(part)) for (const key of part.keys()) add(key);
    if (isMap(part) || isSet(part) || Array.isArray(part)) part.forEach(add);
    else if (isContainer(part)) Object.values(part).forEach(add);
  }
  return parts;
}

function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(ArrayBuffer.isView(value) || isArrayBuffer(value) || isDate(value) || isRegExp(value));
}

function uncopyable(part: unknown): string | undefined {
  if (typeof part === 'function' || typeof part === 'symbol') return `a ${typeof part}`;
  if (typeof part !== 'object' || part === null || ArrayBuffer.isView(part)) return undefined;
  const prototype = Object.getPrototypeOf(part) as { constructor?: { name: string } } | null;
  // By name, because a test runner's sandbox has an `Object` and a `Map` of its own.
  const name = prototype?.constructor?.name ?? 'Object';
  return COPIED_CLASSES.has(name) ? undefined : `an instance of ${name || 'a class'}`;
}

function pathTo(wanted: unknown, root: unknown): string {
  const paths = new Map([[root, '']]);
  for (const [part, path] of paths) {
    if (part === wanted) return path;
    for (const [step, next] of stepsFrom(part)) if (!paths.has(next)) paths.set(next, path + step);
  }
  return '';
}

function stepsFrom(part: unknown): (readonly [string, unknown])[] {
  if (Array.isArray(part)) return Array.from(part, (item, index) => [`[${index}]`, item]);
  if (isSet(part)) return [...part].map(item => ['.values()', item]);
  if (isMap(part)) {
    return [...part].flatMap(([key, item]) => [
      ['.keys()', key] as const,
      [`.get(${typeof key === 'string' ? JSON.stringify(key) : '…'})`, item] as const,
    ]);
  }
  return isContainer(part)
    ? Object.entries(part).map(([property, item]) => [propertyStep(property), item])
    : [];
}
