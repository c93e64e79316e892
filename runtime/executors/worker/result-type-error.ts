import { isDate, isMap, isUint8Array } from 'node:util/types';
import { TypesparkError, type ErrorSite } from '../../../codegen/errors/typespark-error.js';
import { isRecord, NO_SUCH_PROPERTY } from '../../rows/schema/check-value.js';
import { TypeMismatch } from '../../rows/schema/type-mismatch.js';
import { TypeConflict } from './sampled-type.js';

/** What to throw for an error met while finding or checking the sampled type of a result. */
export function resultTypeError(error: unknown, site: ErrorSite | undefined): unknown {
  if (!(error instanceof TypeMismatch || error instanceof TypeConflict)) return error;
  const conversion = error instanceof TypeMismatch ? conversionOf(error.value) : undefined;
  return new TypesparkError(
    'FUNCTION_RESULT_TYPE',
    conversion
      ? `A function's result has no Spark type${placeOf(error)}: ${error.message}. ${conversion}`
      : `A function's results do not fit one Spark type${placeOf(error)}: ${error.message}. Return ` +
          'the same type for every row and on every run, or state the type with `udf(fn, type)`, as ' +
          'in `udf(parse, t.double.nullable())`.',
    { site },
  );
}

/** What to return in place of a value that no Spark type holds, whether stated or not. */
function conversionOf(value: unknown): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return 'Leave it out.';
  if (typeof value !== 'object' || value === null) return undefined;
  const kinds = [isRecord, Array.isArray, isMap, isDate, isUint8Array];
  if (kinds.some(isOfKind => isOfKind(value))) return undefined;
  if (value instanceof Error) return 'Return its `message`.';
  return Symbol.iterator in value
    ? 'Return its items in an array, as `[...value]` gives them.'
    : 'Return its text, as `String(value)` gives it, or the numbers and strings that you need of it.';
}

/** What to throw for a result whose type was stated, or is plain from the code. */
export function statedTypeError(
  mismatch: TypeMismatch,
  site: ErrorSite | undefined,
): TypesparkError {
  const advice = mismatch.message.startsWith(`expected ${NO_SUCH_PROPERTY},`)
    ? 'Add that property to the type, or leave it out of the result. `parseJson(text, type)` leaves out other keys by itself.'
    : 'Leave out or convert what does not fit, or give the function a type that holds it.';
  return new TypesparkError(
    'FUNCTION_RESULT_TYPE',
    `A function's result does not fit its type${placeOf(mismatch)}: ${mismatch.message}. ${advice}`,
    { site },
  );
}

function placeOf({ path }: TypeMismatch | TypeConflict): string {
  return path ? ` at \`result${path}\`` : '';
}
