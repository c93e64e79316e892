/** How long after a session's death the end of its log is still on its way. */
const LOG_DELAY_MS = 200;

/**
 * Apache Livy answers while other threads change what it reports. These give the replies that can
 * come of that, on every occasion rather than once in hundreds. See `ServerSettings.races`.
 */
export const halfUpdated = {
  /** A statement that has just ended, whose output was copied before it had one. */
  statement: { output: null, completed: 0 },

  /** A batch that is listed but not yet launched. */
  batch: { state: 'starting', log: [] },

  /** The log of a session whose process ended this long ago. */
  log: (lines: readonly string[], endedMsAgo: number | undefined): readonly string[] =>
    endedMsAgo !== undefined && endedMsAgo < LOG_DELAY_MS ? lines.slice(0, 1) : lines,
} as const;
