/** The built-in methods that treat a `null` argument differently from an `undefined` one. */

/** The position from which a method's arguments may be left out. */
const FIRST_OPTIONAL: Readonly<Record<string, number>> = {
  copyWithin: 1,
  endsWith: 1,
  fill: 1,
  flat: 0,
  from: 1,
  join: 0,
  lastIndexOf: 1,
  localeCompare: 1,
  normalize: 0,
  padEnd: 1,
  padStart: 1,
  slice: 0,
  sort: 0,
  split: 0,
  subarray: 0,
  substr: 0,
  substring: 0,
  toExponential: 0,
  toLocaleDateString: 0,
  toLocaleLowerCase: 0,
  toLocaleString: 0,
  toLocaleTimeString: 0,
  toLocaleUpperCase: 0,
  toPrecision: 0,
  toSorted: 0,
  toString: 0,
};

/** The methods that look for their first argument, and so must find a missing value by either name. */
const SEARCHES = ['includes', 'indexOf', 'lastIndexOf', 'has'];

/** Whether a call of a method with this name may be a call of one of these built-ins. */
export function mayAdaptArguments(name: string): boolean {
  return Object.hasOwn(FIRST_OPTIONAL, name) || [...SEARCHES, 'call', 'apply'].includes(name);
}

const OWNERS: readonly object[] = [
  ...[String, Array, Number, BigInt, Date, Buffer].map(type => type.prototype as object),
  Object.getPrototypeOf(Uint8Array.prototype) as object,
  Array,
];

const methodsNamed = (name: string, owners: readonly object[]): unknown[] =>
  owners.flatMap((owner): unknown => (Object.hasOwn(owner, name) ? Reflect.get(owner, name) : []));

// Methods are recognised by identity, since one of the user's may have the same name.
const firstOptional = new Map(
  Object.entries(FIRST_OPTIONAL).flatMap(([name, position]) =>
    methodsNamed(name, OWNERS).map(method => [method, position] as const),
  ),
);
const searches = new Set(
  SEARCHES.flatMap(name => methodsNamed(name, [Array.prototype, Set.prototype])),
);
const [CALL] = methodsNamed('call', [Function.prototype]);
const [APPLY] = methodsNamed('apply', [Function.prototype]);

/** The arguments for a method, where a `null` among them, or in the receiver, is a missing value. */
export function adaptArguments(method: unknown, receiver: unknown, args: unknown[]): unknown[] {
  const [first, ...rest] = args;
  if (method === CALL) return [first, ...adaptArguments(receiver, first, rest)];
  if (method === APPLY && Array.isArray(rest[0])) {
    return [first, adaptArguments(receiver, first, rest[0])];
  }
  if (first === undefined && searches.has(method)) {
    const items = Array.from(receiver as Iterable<unknown>);
    return items.includes(undefined) ? args : [null, ...rest];
  }
  const from = firstOptional.get(method) ?? Infinity;
  return args.map((arg, position) => (position < from ? arg : asOptional(arg)));
}

/** `undefined` for null. An object of options, as `toLocaleString` takes, loses those that are null. */
export function asOptional(value: unknown): unknown {
  if (value === null) return undefined;
  const isOptions = typeof value === 'object' && Object.getPrototypeOf(value) === Object.prototype;
  if (!isOptions || !Object.values(value).includes(null)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, option]) => option !== null));
}
