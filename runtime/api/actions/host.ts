import type { Settings } from '../../../codegen/expressions/ir/operand.js';
import { compile } from '../../../codegen/queries/compile.js';
import type { Host } from '../../../codegen/queries/plan/host.js';
import type { Plan, SpyPlan } from '../../../codegen/queries/plan/plan.js';
import type { ResolveOptions } from '../../../codegen/queries/plan/source.js';
import { collect } from '../../rows/results/collect.js';
import type { ActionOptions, Driver } from '../../session/driver.js';
import { describeSql } from './describe-sql.js';
import { formatTable } from './format-table.js';
import type { QueryContext } from './query-context.js';
import { Sampler } from './sampler.js';

const SPIED_ROWS = 10;

/** What the compiler needs for one action. The default `sampler` guesses no types. */
export function hostFor(
  session: QueryContext,
  options: ResolveOptions,
  sampler = new Sampler(session.executors, options, { mayGuess: false }),
): Host {
  const { driver, executors } = session;
  const isInSession = !options.dryRun && !options.inBatch;
  const quiet: Host = {
    settings: settingsFor(driver),
    resolve: source => source.resolve(options),
    prepare: step => executors.step(step, options),
    sample: sampler.sample,
    describeSql: probes => describeSql(driver, probes, options),
    inBatch: options.inBatch,
    awaited: options.awaited,
    keep: isInSession ? (cache, compile) => cache.keep(compile, options) : undefined,
  };
  // A retried action compiles its spies again, and each should print only once.
  const printed = new Set<SpyPlan>();
  const spy = async (plan: SpyPlan): Promise<void> => {
    if (printed.has(plan)) return;
    console.log(`${plan.label}\n${await preview(driver, quiet, plan.input, SPIED_ROWS, options)}`);
    printed.add(plan);
  };
  return options.dryRun ? quiet : { ...quiet, spy };
}

/** The first rows of a query, as a table. */
export async function preview(
  driver: Driver,
  host: Host,
  plan: Plan,
  count: number,
  options: ActionOptions,
): Promise<string> {
  const query = await compile({ kind: 'take', input: plan, count: count + 1 }, host);
  const rows = await collect(driver, query, options);
  const table = formatTable(rows.slice(0, count), query);
  return rows.length > count ? `${table}\n(the first ${count} rows)` : table;
}

let zone: { readonly variable: string | undefined; readonly name: string } | undefined;

export function settingsFor({ naming }: Driver): Settings {
  // Asking Intl is slow, and only a change of TZ changes its answer.
  if (!zone || zone.variable !== process.env.TZ) {
    zone = { variable: process.env.TZ, name: new Intl.DateTimeFormat().resolvedOptions().timeZone };
  }
  return { naming, timeZone: zone.name };
}
