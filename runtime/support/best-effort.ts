import { TypesparkError } from '../../codegen/errors/typespark-error.js';
import { abortable, withDeadline } from './abort.js';

const PATIENCE = 10_000;

/**
 * Runs clean-up or diagnosis while another error is being reported. If the work fails or is slow,
 * it gives `undefined`, so that it never hides or delays that error.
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
