/**
 * What went wrong, for programs to match on. `docs/errors.md` says what to do about each.
 *
 * @example
 * if (error instanceof TypesparkError && error.code === 'PATH_NOT_FOUND') return [];
 */
export type ErrorCode =
  // The call itself
  | 'INVALID_ARGUMENT'
  | 'ABORTED'
  // This machine
  | 'JAVA_NOT_FOUND'
  | 'PYTHON_NOT_FOUND'
  | 'INSTALL_FAILED'
  | 'SERVER_START_FAILED'
  // Livy
  | 'SERVER_UNREACHABLE'
  | 'AUTH_FAILED'
  | 'REQUEST_FAILED'
  | 'TIMEOUT'
  | 'SESSION_START_FAILED'
  | 'SESSION_DEAD'
  | 'SESSION_EXPIRED'
  | 'SESSION_CLOSED'
  | 'SESSION_BUSY'
  | 'JOB_FAILED'
  | 'JOB_NOT_FOUND'
  // Queries
  | 'UNKNOWN_COLUMN'
  | 'AMBIGUOUS_COLUMN'
  | 'TYPE_MISMATCH'
  | 'UNORDERED_QUERY'
  | 'INVALID_QUERY'
  | 'SPARK_ERROR'
  // Lambdas and the JavaScript they call
  | 'CAPTURE_FAILED'
  | 'NOT_SHIPPABLE'
  | 'CAPTURE_TOO_LARGE'
  | 'UNMERGEABLE_WRITE'
  | 'FUNCTION_FAILED'
  | 'FUNCTION_RESULT_TYPE'
  | 'BUNDLE_NOT_FOUND'
  | 'NODE_NOT_FOUND'
  | 'BROADCAST_DESTROYED'
  // Data
  | 'PATH_NOT_FOUND'
  | 'TABLE_NOT_FOUND'
  | 'TARGET_EXISTS'
  | 'UNSAFE_OVERWRITE'
  | 'SCHEMA_MISMATCH'
  | 'INVALID_ROW'
  | 'MALFORMED_FILE'
  | 'AMBIGUOUS_FORMAT'
  | 'UNSUPPORTED_TYPE'
  | 'UNSAFE_INTEGER'
  | 'RESULT_TOO_LARGE'
  | 'NO_ROWS'
  | 'MORE_THAN_ONE_ROW';
