import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { abortable, withDeadline } from './abort.js';

const PATIENCE = 10_000;

/**
 * Tidies up, or looks for detail, on the way to reporting something else. It gives `undefined`
 * rather than hide that report behind an error of its own, or keep it waiting for long.
 */
export async function bestEffort<T>(
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const error = (): TypesparkError => new TypesparkError('TIMEOUT', 'Tidying up took too long.');
  try {
    return await withDeadline({ milliseconds: PATIENCE, error }, signal =>
      abortable(work(signal), signal),
    );
  } catch (failure) {
    if (failure instanceof TypesparkError) return undefined;
    throw failure;
  }
}
