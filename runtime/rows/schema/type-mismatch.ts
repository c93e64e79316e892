const LONGEST_EXCERPT = 40;

/**
 * A JavaScript value that its Spark type cannot hold. Each value around it adds a step to `path` as
 * the error passes. The code that catches it picks the error code.
 */
export class TypeMismatch extends Error {
  /** The position of its row among those given. */
  row = 0;
  /** The position of its column. */
  column = 0;
  /** The way down to it, such as `.items[2].price`. */
  path = '';

  constructor(
    readonly value: unknown,
    expected: string,
  ) {
    super(`expected ${expected}, but found ${describeValue(value)}`);
  }

  /** Puts a step in front of the path of an error that is a mismatch, and gives the error back. */
  static inside(error: unknown, step: string): unknown {
    if (error instanceof TypeMismatch) error.path = step + error.path;
    return error;
  }
}

/** A property as a step of a path. */
export function propertyStep(property: string): string {
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(property)
    ? `.${property}`
    : `[${JSON.stringify(property)}]`;
}

/** A value in a few words, such as `the number 1`. */
export function describeValue(value: unknown): string {
  switch (typeof value) {
    case 'string': {
      const cut = value.length > LONGEST_EXCERPT ? '…' : '';
      return `the string ${JSON.stringify(value.slice(0, LONGEST_EXCERPT))}${cut}`;
    }
    case 'number':
      return `the number ${Object.is(value, -0) ? '-0' : value}`;
    case 'bigint':
      return `the bigint ${value.toString()}`;
    case 'boolean':
    case 'undefined':
      return String(value);
    case 'function':
    case 'symbol':
      return `a ${typeof value}`;
    case 'object':
      return describeObject(value);
  }
}

function describeObject(value: object | null): string {
  if (value === null) return 'null';
  if (value instanceof Date) {
    return Number.isNaN(value.getTime()) ? 'an invalid Date' : `the Date ${value.toISOString()}`;
  }
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const name = tag === 'Object' || tag === 'Array' ? tag.toLowerCase() : tag;
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}
