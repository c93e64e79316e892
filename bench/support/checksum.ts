import type { Query, Spark } from 'typespark';

/** One row that depends on every value of a query's rows, and not on their order. */
export function checksum<T>(spark: Spark, rows: Query<T>): Query<object> {
  return spark.sql`select count(*) as rows, sum(hash(*)) as hash from ${rows}`;
}
