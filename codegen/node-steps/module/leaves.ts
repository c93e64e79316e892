import type { Encoded } from './encoded.js';

type BytesClass = new (buffer: ArrayBuffer) => object;

export function readGlobal(path: readonly string[]): unknown {
  return path.reduce<unknown>((owner, name) => Reflect.get(owner as object, name), globalThis);
}

export function decodeBytes({ className, base64 }: Extract<Encoded, { kind: 'bytes' }>): object {
  // The copy has a buffer of its own, which wider arrays need for their alignment.
  const { buffer } = new Uint8Array(Buffer.from(base64, 'base64'));
  if (className === 'ArrayBuffer') return buffer;
  return className === 'Buffer'
    ? Buffer.from(buffer)
    : new (readGlobal([className]) as BytesClass)(buffer);
}

/** Stands in for a value that stayed behind, and throws on any use. */
export function absent(message: string): object {
  const fail = (): never => {
    throw new TypeError(message);
  };
  return new Proxy(fail, { get: fail, set: fail, has: fail, ownKeys: fail });
}

/** An object whose `value` is made when it is first read. */
export function lazyHolder<T>(make: () => T): { readonly value: T } {
  let made: { readonly value: T } | undefined;
  return Object.freeze({
    get value() {
      return (made ??= { value: make() }).value;
    },
  });
}

/** Private members are kept under symbols, since only a class's own text could declare them. */
export function privateKey(name: string): symbol {
  return Symbol.for(name);
}
