import { TypesparkError } from '../../codegen/errors/typespark-error.js';

/**
 * A handler that throws an error again, with the stack of this call if it is a `TypesparkError`.
 * Such an error is made many awaits after the user's call, and its own stack has only our frames.
 * Call this before an action's first `await`, while the user's line is still on the stack.
 *
 * @example
 * return work().catch(rethrowFromHere());
 */
export function rethrowFromHere(): (error: unknown) => never {
  const here: { stack?: unknown } = {};
  Error.captureStackTrace(here, rethrowFromHere);
  return error => {
    if (error instanceof TypesparkError && typeof here.stack === 'string') {
      error.stack = here.stack.replace(/^.*/, () => String(error));
    }
    throw error;
  };
}
