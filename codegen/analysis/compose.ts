import type { Captured, CapturedFunction } from './captured.js';

/**
 * A function that we write around the user's, such as `row => !predicate(row)`. It is translated or
 * shipped like any other, and reports `origin`'s place as its own.
 */
export function compose(
  source: string,
  variables: Iterable<readonly [string, Captured]> = [],
  origin?: CapturedFunction,
): CapturedFunction {
  const values = new Map(variables);
  return {
    kind: 'function',
    source,
    origin,
    variables: values,
    bindings: new Map([...values.keys()].map(name => [name, {}])),
    members: new Map(),
    get location() {
      return origin?.location;
    },
  };
}
