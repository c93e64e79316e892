import type { SqlDescription, SqlProbe } from '../../../codegen/expressions/translate/scope.js';
import { fromSparkSchema } from '../../../codegen/types/spark-schema.js';
import type { ActionOptions, Driver } from '../../session/driver.js';

/** Each costs a statement, which a query that runs again should not pay again. */
const remembered = new WeakMap<Driver, Map<string, SqlDescription>>();

/** What Spark makes of each `expr`, or why it refuses it. */
export async function describeSql(
  driver: Driver,
  probes: readonly SqlProbe[],
  options: ActionOptions,
): Promise<(SqlDescription | string)[]> {
  const known = remembered.get(driver) ?? new Map<string, SqlDescription>();
  remembered.set(driver, known);
  const keyOf = (probe: SqlProbe): string => JSON.stringify(probe);
  const unknown = probes.filter(probe => !known.has(keyOf(probe)));
  const call = { operation: 'expressions.describe', args: { probes: unknown } } as const;
  const answers = unknown.length > 0 ? await driver.call(call, options) : [];

  const refusals = new Map<SqlProbe, string>();
  for (const [index, probe] of unknown.entries()) {
    const answer = answers[index];
    const [field] = typeof answer === 'object' ? fromSparkSchema(answer.schema, driver.naming) : [];
    if (typeof answer === 'object' && field) {
      known.set(keyOf(probe), { type: field.type, isDeterministic: answer.deterministic });
    } else if (typeof answer === 'string') refusals.set(probe, answer);
  }
  return probes.map(probe => known.get(keyOf(probe)) ?? refusals.get(probe) ?? '');
}
