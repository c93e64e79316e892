const MEBIBYTE = 1024 * 1024;
const MINUTE_MS = 60_000;

/** Apache Livy's defaults, kept so that a client which works here works there. */
export const limits = {
  codeLength: 20_000_000,
  uploadBytes: 100 * MEBIBYTE,
  /** Between Livy and a driver. A list of statements travels as one message. */
  messageBytes: 50 * MEBIBYTE,
  retainedStatements: 100,
  logLines: 200,
  idleMs: 60 * MINUTE_MS,
  /** How long a session or batch that has ended can still be looked up. */
  retainEndedMs: 10 * MINUTE_MS,
  /** How long a cancelled statement has to stop before it is called cancelled anyway. */
  cancelMs: 30_000,
} as const;
