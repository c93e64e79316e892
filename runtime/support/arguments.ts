import { inspect } from 'node:util';
import { TypesparkError } from '../../codegen/errors/typespark-error.js';

/** Spark counts rows and partitions in 32 bits. */
const LARGEST = 2 ** 31 - 1;

export function invalidArgument(method: string, wanted: string, given: unknown): TypesparkError {
  const shown = inspect(given, { depth: 0, breakLength: Infinity, maxStringLength: 60 });
  return new TypesparkError('INVALID_ARGUMENT', `\`${method}\` takes ${wanted}, not ${shown}.`);
}

export function wholeNumber(method: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= LARGEST) return value;
  throw invalidArgument(method, `a whole number from ${least} to ${LARGEST}`, value);
}

export function oneOf<T extends string>(method: string, value: T, allowed: readonly T[]): T {
  if (allowed.includes(value)) return value;
  throw invalidArgument(method, `one of ${allowed.map(name => `'${name}'`).join(', ')}`, value);
}
