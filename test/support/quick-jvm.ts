/** Most sessions of the tests end before Java's optimising compiler could repay its time. */
export const QUICK_JVM = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/** Starts a session that lasts long enough to want Java as users have it. */
export async function withUsualJvm<T>(connect: () => Promise<T>): Promise<T> {
  const options = process.env.SPARK_SUBMIT_OPTS ?? '';
  process.env.SPARK_SUBMIT_OPTS = options.replace(QUICK_JVM.join(' '), '');
  try {
    return await connect();
  } finally {
    process.env.SPARK_SUBMIT_OPTS = options;
  }
}
