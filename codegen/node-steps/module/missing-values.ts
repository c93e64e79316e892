import { memoize } from '../../support/memoize.js';
import { adaptArguments, asOptional } from './optional-arguments.js';

/** Where a destructuring pattern has defaults. */
export interface Defaults {
  /** Whether the value as a whole has one. */
  readonly here?: true;
  /** Those of an object pattern. A computed key is null. */
  readonly keys?: readonly (readonly [key: string | null, inside: Defaults])[];
  /** Those of an array pattern or a parameter list. */
  readonly items?: readonly (Defaults | null)[];
}

type AnyFunction = (...args: unknown[]) => unknown;

const WRITTEN_NULL = Symbol('a null that is no missing value');

const ITSELF = Symbol('the array itself');

const parseDefaults = memoize((json: string) => JSON.parse(json) as Defaults);

/**
 * A row's missing value reaches Node as `null`, and has to pass for `undefined` too, as it does in
 * SQL. `missing-value-edits.ts` puts a call of one of these methods wherever the user's code could
 * tell the two apart. Each gives back its argument unless the call in progress was given a missing
 * value, so for a complete row the code means exactly what it says.
 */
export class MissingValues {
  /** A key that no object has, so that a default under it always runs. */
  readonly absent = Symbol('absent');
  #isAnyMissing = false;

  /** A function of a row, which first looks whether anything in its arguments is missing. */
  watch(fn: AnyFunction): AnyFunction {
    return (...args) => {
      this.#isAnyMissing = args.some(holdsMissing);
      return fn(...args);
    };
  }

  /** Runs code that is given nothing from the row in progress, such as the `make` of `perTask`. */
  apartFromRow(fn: AnyFunction): unknown {
    const before = this.#isAnyMissing;
    this.#isAnyMissing = false;
    try {
      return fn();
    } finally {
      this.#isAnyMissing = before;
    }
  }

  /** A key under which an array is its own property, so that a pattern can name what it matches. */
  get itself(): symbol {
    if (!(ITSELF in Array.prototype)) {
      Object.defineProperty(Array.prototype, ITSELF, {
        get(this: unknown) {
          return this;
        },
      });
    }
    return ITSELF;
  }

  /** A `null` that is written as an argument. Only a parameter that has a default may be given it. */
  get writtenNull(): unknown {
    return this.#isAnyMissing ? WRITTEN_NULL : null;
  }

  /** An operand of `===`, `!==`, `switch` or a `typeof` test. */
  compared(value: unknown): unknown {
    return this.#isAnyMissing && value === null ? undefined : value;
  }

  /** An argument that a built-in constructor can do without. */
  optional(value: unknown): unknown {
    return this.#isAnyMissing ? asOptional(value) : value;
  }

  /** What a pattern takes apart. `defaults` is the JSON of its `Defaults`. */
  destructured(value: unknown, defaults: string): unknown {
    return this.#isAnyMissing ? viewOf(value, parseDefaults(defaults)) : value;
  }

  /** The same for each item of a `for…of`. */
  eachDestructured(items: Iterable<unknown>, defaults: string): Iterable<unknown> {
    return this.#isAnyMissing ? mapLazily(items, item => this.destructured(item, defaults)) : items;
  }

  /** A value whose method is about to be called, and may be a built-in with optional arguments. */
  receiver(value: unknown): unknown {
    if (!this.#isAnyMissing || value === null || value === undefined) return value;
    const get = (_: object, key: PropertyKey): unknown => {
      const method = propertyOf(value, key);
      if (typeof method !== 'function') return method;
      return (...args: unknown[]): unknown =>
        Reflect.apply(method, value, adaptArguments(method, value, args));
    };
    return new Proxy({}, { get });
  }
}

export function holdsMissing(value: unknown): boolean {
  if (typeof value !== 'object') return false;
  if (value === null) return true;
  if (Array.isArray(value)) return value.some(holdsMissing);
  if (value instanceof Map) return [...value.values()].some(holdsMissing);
  return !ArrayBuffer.isView(value) && Object.values(value).some(holdsMissing);
}

/** A stand-in for a value that reads as it does, but has `undefined` for a null with a default. */
function viewOf(value: unknown, defaults: Defaults | null | undefined): unknown {
  if (!defaults || value === undefined) return value;
  if (value === WRITTEN_NULL) return null;
  const { here, keys, items } = defaults;
  if (value === null) return here ? undefined : null;
  if (items) return mapLazily(value as Iterable<unknown>, (item, at) => viewOf(item, items[at]));
  if (!keys) return value;

  const inside = (key: PropertyKey): Defaults | undefined =>
    (keys.find(([name]) => name === key) ?? keys.find(([name]) => name === null))?.[1];
  const object = Object(value) as object;
  return new Proxy(
    {},
    {
      get: (_, key) => viewOf(propertyOf(value, key), inside(key)),
      // These two serve a rest property.
      ownKeys: () => Reflect.ownKeys(object),
      getOwnPropertyDescriptor: (_, key) => ({
        ...Reflect.getOwnPropertyDescriptor(object, key),
        configurable: true,
      }),
    },
  );
}

function propertyOf(value: unknown, key: PropertyKey): unknown {
  return (value as Record<PropertyKey, unknown>)[key];
}

/** A pattern may take only the first items of an iterator that never ends. */
function* mapLazily(
  items: Iterable<unknown>,
  map: (item: unknown, index: number) => unknown,
): Generator {
  let index = 0;
  for (const item of items) yield map(item, index++);
}
