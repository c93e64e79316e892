import type { ResolveOptions } from '../../codegen/job/source.js';
import { compile } from '../../codegen/plan/compile.js';
import type { Host } from '../../codegen/plan/host.js';
import type { Plan } from '../../codegen/plan/plan.js';
import type { Settings } from '../../codegen/expression/operand.js';
import type { ActionOptions, Driver } from '../driver/driver.js';
import { collect } from '../results/collect.js';
import { formatTable } from './format-table.js';
import { sampleOnce } from './sample-once.js';
import type { Session } from './session.js';

const SPIED_ROWS = 10;

/** What the compiler needs for one action. */
export function hostFor(session: Session, options: ResolveOptions): Host {
  const { driver, executors } = session;
  const isInSession = !options.dryRun && !options.inBatch;
  const quiet: Host = {
    settings: settingsFor(driver),
    resolve: source => source.resolve(options),
    prepare: step => executors.step(step, options),
    sample: (input, functions) => sampleOnce(session, input, functions, options),
    keep: isInSession ? (cache, compile) => cache.keep(compile, options) : undefined,
  };
  const spy = async (label: string, plan: Plan): Promise<void> => {
    console.log(`${label}\n${await preview(driver, quiet, plan, SPIED_ROWS, options)}`);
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
