import type { Spark } from 'typespark';

/** Does some work under other Spark SQL settings, as on a cluster that is set up differently. */
export async function withSettings(
  spark: Spark,
  settings: Record<string, string>,
  work: () => Promise<void>,
): Promise<void> {
  const set = (argument: string) => spark.sql<{ value: string }>(`set ${argument}`).first();
  const before = new Map<string, string>();
  try {
    for (const [key, value] of Object.entries(settings)) {
      before.set(key, (await set(key)).value);
      await set(`${key}=${value}`);
    }
    await work();
  } finally {
    for (const [key, value] of before) await set(`${key}=${value}`);
  }
}
