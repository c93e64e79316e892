import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { warn } from '../../support/warn.js';
import type { SkippedRows } from './file-options.js';

type Reporter = (skipped: SkippedRows) => void;

/** The function that is told of skipped rows. There is none when a bad row is an error. */
export function skipReporter(path: string, skipBadRows: unknown): Reporter | undefined {
  if (skipBadRows === undefined || skipBadRows === false) return undefined;
  if (typeof skipBadRows === 'function') return skipBadRows as Reporter;
  if (skipBadRows !== true) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      'The option `skipBadRows` must be true, false, or a function that takes the report.',
    );
  }
  return ({ count, examples: [example] }) => {
    if (example === undefined) return;
    const rows = count === 1 ? '1 bad row' : `${count} bad rows`;
    warn(`Skipped ${rows} of ${path}. For example: ${example}`);
  };
}
