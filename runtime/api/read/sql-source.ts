import { randomUUID } from 'node:crypto';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { compileViews } from '../../../codegen/queries/compile.js';
import type { Job } from '../../../codegen/queries/job/job.js';
import type { Plan } from '../../../codegen/queries/plan/plan.js';
import type { ResolveOptions, Source, Subqueries } from '../../../codegen/queries/plan/source.js';
import { codeOf } from '../../../codegen/sql/code-of.js';
import type { Hole } from '../../../codegen/queries/user-sql/fill-template.js';
import { fillTemplate, isQueryText } from '../../../codegen/queries/user-sql/fill-template.js';
import type { Field } from '../../../codegen/types/data-type.js';
import { distinctNames } from '../../../codegen/types/naming.js';
import { fromSparkSchema } from '../../../codegen/types/spark-schema.js';
import { jobCall, openCall } from '../../session/calls.js';
import { Lease } from '../../session/lease.js';
import { once } from '../../support/once.js';
import { hostFor, settingsFor } from '../actions/host.js';
import type { QueryContext } from '../actions/query-context.js';
import { runAction } from '../actions/run-action.js';
import { Query } from '../query/query.js';
import { sqlValue } from './sql-value.js';

interface Description {
  /** Whether it was a command, whose result the driver now keeps. */
  readonly ran: boolean;
  /** Whether two of its columns had one name. */
  readonly renamed: boolean;
  readonly fields: readonly Field[];
}

/** The rows of SQL that the user wrote. A command, such as `CREATE TABLE`, runs once. */
export function sqlSource(
  session: QueryContext,
  pieces: readonly string[],
  values: readonly unknown[],
): Source {
  const { driver } = session;
  const { sql, views, inputs } = filled(session, pieces, values);
  const key = randomUUID();
  const isQuery = isQueryText(sql);

  const jobFor = async (options: ResolveOptions): Promise<Job> => {
    // A query is compiled again to be run, and a `spy` in it prints then.
    const host = { ...hostFor(session, options), ...(isQuery && { spy: undefined }) };
    return { views: await compileViews(views, inputs, host), sql };
  };

  const described = once<Description>();
  const describe = async (options: ResolveOptions): Promise<Description> => {
    const call = jobCall('queries.describe', {
      job: await jobFor(options),
      key,
      is_query: isQuery,
    });
    const { schema, ran } = await driver.call(call, options);
    if (ran) new Lease(driver, source).add({ operation: 'queries.forget_command', args: { key } });
    const columns = distinctNames(schema.fields.map(field => field.name));
    const named = schema.fields.map((field, index) => ({
      ...field,
      name: columns[index] ?? field.name,
    }));
    const renamed = schema.fields.some((field, index) => field.name !== columns[index]);
    return { ran, renamed, fields: fromSparkSchema({ ...schema, fields: named }, driver.naming) };
  };

  const source: Source = {
    async resolve(options) {
      if (options.dryRun && !isQuery) {
        throw new TypesparkError(
          'INVALID_QUERY',
          'This SQL is a command, and Spark would have to run it to describe it. Run it with `spark.execute`.',
        );
      }
      const { ran, renamed, fields } = await described(() => describe(options), options.signal);
      const columns = fields.map(field => field.name);
      const standsAlone = !renamed && views.length === 0 && !codeOf(`${sql}\n`)?.includes(';');
      const from = ran
        ? { open: openCall('queries.open_command', { key, columns }) }
        : standsAlone
          ? { query: sql.trim() }
          : { open: openCall('queries.open_sql', { sql, views, columns }), ...inputs };
      return { label: 'sql', fields, isUserSql: true, from };
    },
  };
  return source;
}

/** Runs a command now. */
export async function execute(
  session: QueryContext,
  pieces: readonly string[],
  values: readonly unknown[],
): Promise<void> {
  const { sql, views, inputs } = filled(session, pieces, values);
  await runAction(session, { isRepeatable: false }, async (host, awaited) => {
    const job = { views: await compileViews(views, inputs, host), sql };
    await session.driver.call(jobCall('queries.execute', { job }));
    if (makesView(sql)) session.viewInputs.set(Symbol(), awaited.retained());
  });
}

/** The SQL with its values, and the queries that it reads as `views`. */
function filled(
  session: QueryContext,
  pieces: readonly string[],
  values: readonly unknown[],
): { sql: string; views: string[]; inputs: Subqueries } {
  const plans = new Map<string, Plan>();
  const holes = values.map((value): Hole => {
    if (!(value instanceof Query)) return { value: sqlValue(value) };
    const view = `_subquery${plans.size + 1}`;
    plans.set(view, value.planFor(session));
    return { view };
  });
  const sql = fillTemplate(pieces, holes, settingsFor(session.driver));
  const subqueries = [...plans.values()];
  if (makesView(sql) && subqueries.length > 0) session.viewInputs.set(Symbol(), subqueries);
  return { sql, views: [...plans.keys()], inputs: { subqueries, rereads: mayReread(sql) } };
}

function makesView(sql: string): boolean {
  return /^\s*(cache\b|create\b[\w\s]*?\bview\b)/i.test(codeOf(`${sql}\n`) ?? sql);
}

/** Spark may copy a CTE, the rows around a subquery, and the source of a MERGE. */
function mayReread(sql: string): boolean {
  return /\b(with|merge)\b|\bselect\b.*\bselect\b/is.test(codeOf(`${sql}\n`) ?? sql);
}
