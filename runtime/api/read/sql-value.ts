import type { Captured } from '../../../codegen/analysis/captured.js';
import { invalidArgument } from '../../support/arguments.js';

const DEEPEST = 32;

/** A value that was interpolated into `spark.sql`, as it is now. */
export function sqlValue(value: unknown, depth = 0): Captured {
  const inner = (item: unknown): Captured => sqlValue(item, depth + 1);
  switch (typeof value) {
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
    case 'undefined':
      return { kind: 'primitive', value };
    default:
  }
  if (value === null) return { kind: 'primitive', value };
  if (value instanceof Date) return { kind: 'date', time: value.getTime() };
  if (value instanceof Uint8Array)
    return { kind: 'bytes', className: 'Uint8Array', bytes: Uint8Array.from(value) };
  if (depth < DEEPEST) {
    if (Array.isArray(value) || value instanceof Set)
      return { kind: 'array', items: Array.from(value, inner) };
    if (value instanceof Map) {
      return { kind: 'map', entries: [...value].map(([key, item]) => [inner(key), inner(item)]) };
    }
    if (Object.getPrototypeOf(value) === Object.prototype) {
      const members = Object.entries(value as object).map(
        ([key, item]) => [key, inner(item)] as const,
      );
      return { kind: 'object', members: new Map(members) };
    }
  }
  throw invalidArgument('spark.sql', 'data and queries between `${` and `}`', value);
}
