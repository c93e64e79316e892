import type { Query, Spark } from 'typespark';
import type { DriverCall } from '../../codegen/queries/job/job.js';

/** The calls that a session makes while some work runs. They all still go to Spark. */
export async function callsDuring(
  query: Query<unknown>,
  work: () => Promise<unknown>,
): Promise<DriverCall[]> {
  const { driver } = query.session;
  const calls: DriverCall[] = [];
  const { call } = driver;
  driver.call = (made, options) => {
    calls.push(made);
    return call.call(driver, made, options);
  };
  try {
    await work();
  } finally {
    driver.call = call;
  }
  return calls;
}

/** The files of pushed rows that a session holds. */
export async function pushedFiles(spark: Spark): Promise<string[]> {
  const uris = (await spark.sql`LIST FILES`.toArray()).map(row => String(row.results));
  return uris.filter(uri => uri.includes('/push-'));
}
