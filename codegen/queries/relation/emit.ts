import { sqlTableName } from '../../sql/table-name.js';
import { requireComplete } from '../../types/sample.js';
import type { Job, View } from '../job/job.js';
import type { Preparer } from '../job/node-step.js';
import { planBoundaries, type Boundary } from './boundaries.js';
import { inlineTables, inputsOf, tablesOf } from './graph.js';
import { findOpaque } from './inlining.js';
import { fieldFor } from './node-input.js';
import { prune } from './prune.js';
import { indent, selectText, setText, SHUFFLE_HINT } from './select-text.js';
import type { From, Lineage, NodeTable, Select, Table } from './table.js';

/** The job that gives the rows of a `SELECT`. Each `SELECT` under it becomes a CTE. */
export async function emit(root: Select, host: Preparer): Promise<Job> {
  return (await emitJob(root, host, false)).job;
}

/** The same for rows that are to be cached, with what later queries must know of their lineage. */
export function emitCached(root: Select, host: Preparer): ReturnType<typeof emitJob> {
  return emitJob(root, host, true);
}

async function emitJob(
  root: Select,
  { prepare }: Preparer,
  isCached: boolean,
): Promise<{ job: Job; lineage: Lineage | undefined }> {
  const tables = tablesOf(root);
  const inline = inlineTables(root, tables);
  const pruned = prune(root, tables);
  const { columnsOf, stepOf } = pruned;
  const cached = isCached ? root : undefined;
  const { boundaries, lineage } = planBoundaries(tables, inline, pruned, cached);
  const opaque = findOpaque(tables, boundaries, pruned);

  const views: View[] = [];
  const viewNames = new ViewNames();
  const names = new Map<From, string>();
  const ctes = new Map<From, { position: number; text: string }>();
  let cteCount = 0;

  const nameOf = (table: Table): string => names.get(table) ?? '';
  const text = (select: Select): string =>
    selectText(select, columnsOf(select), nameOf, opaque.get(select));

  /** Some SQL over a table, with the CTEs that it needs. What is behind a view is not among them. */
  const withCtes = (from: From, sql: string): string => {
    const needed = new Set([from]);
    for (const table of needed) {
      if (ctes.has(table) || inline.has(table)) inputsOf(table).forEach(input => needed.add(input));
    }
    const list = [...needed]
      .flatMap(table => ctes.get(table) ?? [])
      .sort((a, b) => a.position - b.position);
    return list.length > 0 ? `WITH ${list.map(cte => cte.text).join(', ')}\n${sql}` : sql;
  };
  const statement = (select: Select): string => withCtes(select.from, text(select));

  const addCte = (table: From, body: string): void => {
    const name = `_q${++cteCount}`;
    names.set(table, name);
    ctes.set(table, { position: cteCount, text: `${name} AS (\n  ${body}\n)` });
  };

  const addView = (table: From, label: string, view: Omit<View, 'name'>): void => {
    const name = viewNames.add(label);
    names.set(table, name);
    ctes.delete(table);
    views.push({ name, ...view });
  };

  /** From here on, the table is read through a view of its own. */
  const setApart = (table: From, { open, isShuffled }: Boundary): void => {
    const hint = isShuffled ? `${SHUFFLE_HINT} ` : '';
    const input = withCtes(table, `SELECT ${hint}* FROM ${names.get(table) ?? ''}`);
    addView(table, 'part', { open, inputs: [input] });
  };

  const addNodeStep = async (table: NodeTable): Promise<void> => {
    const { select, fields, positions, kept, functions } = stepOf(table);
    if (functions.length === 0) {
      addCte(table, indent(text(select)));
      return;
    }
    // Later actions read cached rows as they are, and cannot make them again with a wider type.
    if (isCached) for (const { output } of functions) requireComplete(output.type);
    const job = { views: [...views], sql: statement(select) };
    const open = await prepare({
      input: { job, fields },
      keep: kept.length,
      concurrency: table.concurrency,
      functions: functions.map(({ fn, lambda, inputs, item, output, isSampled }) => ({
        fn,
        lambda,
        item,
        columns: inputs.map(positions),
        output: { ...fieldFor(output), isSampled },
      })),
    });
    addView(table, 'node', { open, inputs: [job.sql] });
  };

  for (const table of tables.filter(each => !inline.has(each))) {
    if (table.kind === 'source') {
      const { from, label } = table.source;
      if ('table' in from) names.set(table, sqlTableName(from.table));
      else if ('query' in from) addCte(table, from.query);
      else addView(table, label, { open: from.open });
    } else if (table.kind === 'view') {
      addView(table, table.label, { open: table.open, inputs: table.inputs.map(statement) });
    } else if (table.kind === 'node') {
      await addNodeStep(table);
    } else if (table.kind === 'set') {
      addCte(table, indent(setText(table.operator, table.inputs.map(text))));
    } else if (table.kind === 'select') {
      addCte(table, indent(text(table)));
    }
    const boundary = boundaries.get(table);
    if (boundary) setApart(table, boundary);
  }
  return { job: { views, sql: statement(root) }, lineage };
}

/** Makes names that no other view of the job has, nor any CTE. */
class ViewNames {
  readonly #taken = new Set<string>();
  readonly #lastNumber = new Map<string, number>();

  add(label: string): string {
    const stem = `_${label
      .replace(/[^a-z\d]+/gi, '_')
      .toLowerCase()
      .slice(0, 40)}`;
    let name = stem;
    while (/^_q\d+$/.test(name) || this.#taken.has(name)) {
      const number = (this.#lastNumber.get(stem) ?? 1) + 1;
      this.#lastNumber.set(stem, number);
      name = `${stem}_${number}`;
    }
    this.#taken.add(name);
    return name;
  }
}
