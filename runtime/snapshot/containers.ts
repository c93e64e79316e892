import { types } from 'node:util';
import type { Captured } from '../../codegen/analysis/captured.js';
import { isSameBuiltIn } from './inspector/reflection.js';

/** A value of a built-in class that has a kind of its own. */
export interface Container {
  readonly node: Captured;
  /** Whether `node` describes all of it: it is of no subclass, and has no properties added. */
  readonly isPlain: boolean;
  /** Captures its contents. This comes after it has a node, since they may lead back to it. */
  readonly fill?: (capture: (item: unknown) => Captured) => void;
}

type Contents = Omit<Container, 'isPlain'> & { readonly prototype: object };

export function containerOf(value: object): Container | undefined {
  const contents = contentsOf(value);
  if (!contents) return undefined;
  const lastKey = contents.node.kind === 'bytes' ? undefined : Object.keys(value).at(-1);
  const hasProperties = lastKey !== undefined && !/^\d+$/.test(lastKey);
  return {
    ...contents,
    isPlain: !hasProperties && isSameBuiltIn(Reflect.getPrototypeOf(value), contents.prototype),
  };
}

function contentsOf(value: object): Contents | undefined {
  if (Array.isArray(value)) return listOf('array', value, Array.prototype);
  if (types.isSet(value)) return listOf('set', Set.prototype.values.call(value), Set.prototype);
  if (types.isMap(value)) {
    const entries: [Captured, Captured][] = [];
    return {
      node: { kind: 'map', entries },
      prototype: Map.prototype,
      fill(capture) {
        for (const [key, item] of Map.prototype.entries.call(value)) {
          entries.push([capture(key), capture(item)]);
        }
      },
    };
  }
  if (types.isDate(value)) {
    const time = Date.prototype.getTime.call(value);
    return { node: { kind: 'date', time }, prototype: Date.prototype };
  }
  if (types.isRegExp(value)) {
    const { source, flags } = value;
    return { node: { kind: 'regexp', source, flags }, prototype: RegExp.prototype };
  }
  if (ArrayBuffer.isView(value)) {
    return bytesOf(value, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  }
  return types.isArrayBuffer(value) ? bytesOf(value, new Uint8Array(value)) : undefined;
}

function listOf(kind: 'array' | 'set', values: Iterable<unknown>, prototype: object): Contents {
  const items: Captured[] = [];
  return {
    node: { kind, items },
    prototype,
    fill(capture) {
      for (const item of values) items.push(capture(item));
    },
  };
}

function bytesOf(value: object, bytes: Uint8Array): Contents {
  const className = Buffer.isBuffer(value)
    ? 'Buffer'
    : String(Reflect.get(value, Symbol.toStringTag));
  const { prototype } = Reflect.get(globalThis, className) as { prototype: object };
  return { node: { kind: 'bytes', className, bytes: bytes.slice() }, prototype };
}
