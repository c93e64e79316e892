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

/** Refuses an option that would be ignored. No value is shown, since one may be a password. */
export function onlyOptions(method: string, options: unknown, known: readonly string[]): void {
  const isObject = typeof options === 'object' && options !== null && !Array.isArray(options);
  const unknown = isObject ? Object.keys(options).find(name => !known.includes(name)) : undefined;
  if (isObject && unknown === undefined) return;
  const problem = isObject ? `has no option \`${unknown ?? ''}\`` : 'needs an object of options';
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `${method} ${problem}. It takes only \`{ ${known.join(', ')} }\`.`,
  );
}

/** Text that is not empty. No other value is shown, for the same reason. */
export function someText(what: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new TypesparkError('INVALID_ARGUMENT', `${what} must be a string that is not empty.`);
}
