import { TypesparkError, type ErrorSite } from './typespark-error.js';

/** The error for reading what a value had in the lambda that returned it, and a row does not hold. */
export function notCarried(code: string, what: string, site?: ErrorSite): TypesparkError {
  return new TypesparkError(
    'UNKNOWN_COLUMN',
    `\`${code}\` is not in the row. An earlier lambda returned ${what}, of which a row holds only ` +
      'the plain data. Read it in that lambda, and return it as a property.',
    { site },
  );
}
