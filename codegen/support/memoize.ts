type Store<Key, Value> = Pick<Map<Key, Value>, 'get' | 'has'> & {
  set(key: Key, value: Value): unknown;
};

/** The value under a key. If there is none yet, `make` gives it. */
export function getOrInsert<Key, Value>(
  store: Store<Key, Value>,
  key: NoInfer<Key>,
  make: (key: Key) => NoInfer<Value>,
): Value {
  if (!store.has(key)) store.set(key, make(key));
  return store.get(key) as Value;
}

/** Runs a function once for each key. The result for an object lasts as long as that object. */
export function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const [weak, strong] = [new WeakMap() as Store<Key, Result>, new Map<Key, Result>()];
  return key => getOrInsert(Object(key) === key ? weak : strong, key, compute);
}
