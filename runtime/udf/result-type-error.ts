import { TypesparkError, type ErrorSite } from '../../codegen/errors/typespark-error.js';
import { Misfit } from '../schema/misfit.js';
import { Clash } from './sampled-type.js';

/** What to throw for an error met while finding or checking the sampled type of a result. */
export function resultTypeError(error: unknown, site: ErrorSite | undefined): unknown {
  if (!(error instanceof Misfit || error instanceof Clash)) return error;
  return new TypesparkError(
    'FUNCTION_RESULT_TYPE',
    `A function's results do not fit one Spark type${placeOf(error)}: ${error.message}. Return ` +
      'the same type for every row and on every run, or state the type with `udf(fn, type)`, as in ' +
      '`udf(parse, t.double.nullable())`.',
    { site },
  );
}

/** The same for a result whose type was stated, or is plain from the code. */
export function statedTypeError(misfit: Misfit, site: ErrorSite | undefined): TypesparkError {
  return new TypesparkError(
    'FUNCTION_RESULT_TYPE',
    `A function's result does not fit its type${placeOf(misfit)}: ${misfit.message}. Leave out ` +
      'or convert what does not fit, or give the function a type that holds it.',
    { site },
  );
}

function placeOf({ path }: Misfit | Clash): string {
  return path ? ` at \`result${path}\`` : '';
}
