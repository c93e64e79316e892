/** What `schema` and `describe` say of a query's columns. */
import { compose } from '../../../codegen/analysis/compose.js';
import { compile, compileWrite } from '../../../codegen/queries/compile.js';
import type { Host } from '../../../codegen/queries/plan/host.js';
import type { Plan } from '../../../codegen/queries/plan/plan.js';
import { sqlType } from '../../../codegen/sql/sql-type.js';
import { isPrimitive, jsTypeOf, type Field } from '../../../codegen/types/data-type.js';
import { collect } from '../../rows/results/collect.js';
import type { ActionOptions, Driver } from '../../session/driver.js';

/**
 * A column of a query. Rows that are plain values have one, called `value` unless it has a name.
 *
 * @example
 * const [first]: ColumnSchema[] = await orders.schema();
 */
export interface ColumnSchema {
  /** Its name on a row. */
  readonly property: string;
  /** Its name in Spark. */
  readonly column: string;
  /** As Spark SQL spells it, such as `DECIMAL(10, 2)`. */
  readonly type: string;
  readonly nullable: boolean;
}

/**
 * What a column holds. A figure that its type or its values do not have is `null`.
 *
 * @example
 * const summaries: ColumnSummary[] = await orders.describe();
 */
export interface ColumnSummary {
  readonly property: string;
  /** How many rows have a value. */
  readonly count: number;
  readonly nulls: number;
  readonly mean: number | null;
  readonly stddev: number | null;
  readonly min: number | bigint | string | boolean | Date | null;
  readonly max: number | bigint | string | boolean | Date | null;
}

export async function schemaOf(plan: Plan, host: Host): Promise<ColumnSchema[]> {
  const { fields } = await compileWrite(plan, host);
  return fields.map(({ property, name, type, nullable }) => ({
    property,
    column: name,
    type: sqlType(type),
    nullable,
  }));
}

export async function summariesOf(
  driver: Driver,
  plan: Plan,
  host: Host,
  options: ActionOptions,
): Promise<ColumnSummary[]> {
  const { fields, scalar } = await compileWrite(plan, host);
  const figures = fields.map((field, index) => `column${index}: ${figuresSource(field, scalar)}`);
  const selector = compose(`g => ({ rows: g.count(), ${figures.join(', ')} })`);
  const query = await compile({ kind: 'group', input: plan, key: undefined, selector }, host);
  const [result = {}] = await collect<Record<string, unknown>>(driver, query, options);
  return fields.map(({ property }, index) => {
    const own = result[`column${index}`] as Partial<ColumnSummary>;
    const { count = 0, mean = null, stddev = null, min = null, max = null } = own;
    return { property, count, nulls: Number(result.rows) - count, mean, stddev, min, max };
  });
}

function figuresSource({ property, type }: Field, scalar: boolean): string {
  const value = scalar ? 'row' : `row?.[${JSON.stringify(property)}]`;
  const methods = {
    ...(jsTypeOf(type) === 'number' && { mean: 'average', stddev: 'stddev' }),
    ...((isPrimitive(type) || jsTypeOf(type) === 'Date') && { min: 'min', max: 'max' }),
  };
  const figures = Object.entries(methods).map(
    ([name, method]) => `${name}: g.${method}(row => ${value})`,
  );
  return `{ count: g.count(row => ${value} != null), ${figures.join(', ')} }`;
}
