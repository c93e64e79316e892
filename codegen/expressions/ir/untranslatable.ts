import type { CapturedFunction } from '../../analysis/captured.js';
import type { TextRange } from '../../errors/typespark-error.js';

/**
 * Thrown where SQL cannot say exactly what JavaScript does. It never reaches a user: the
 * translator catches it and hands that part of the lambda to Node.
 */
export class Untranslatable extends Error {
  /** The innermost code that was being translated. */
  at?: { readonly fn: CapturedFunction; readonly range: TextRange };

  /** @param construct What was met, as it reads after "because of": `a loop`, `` `toFixed` ``. */
  constructor(readonly construct: string) {
    super(`${construct} has no exact SQL`);
  }
}

export function decline(construct: string): never {
  throw new Untranslatable(construct);
}

/** The result of a translation, or the reason that it declined. */
export function attempt<T>(translate: () => T): T | Untranslatable {
  try {
    return translate();
  } catch (error) {
    if (error instanceof Untranslatable) return error;
    throw error;
  }
}
