import type { ErrorCode } from '../../../codegen/errors/error-code.js';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { Secrets } from '../../livy/secrets.js';

/** An exception on the driver, as `errors.py` describes it. */
export interface DriverFailure {
  readonly code: ErrorCode;
  readonly message: string;
  /** Empty if the message says all that there is to say. */
  readonly trace: string;
}

export function toError({ code, message, trace }: DriverFailure, secrets: Secrets): TypesparkError {
  const cause = trace ? causeWith(secrets.hideIn(trace)) : undefined;
  return new TypesparkError(code, secrets.hideIn(message), { cause });
}

/** An error whose stack is Spark's trace, and not the place where Node read the reply. */
function causeWith(trace: string): Error {
  return Object.assign(new Error(trace), { stack: trace });
}
