import type { Job, View } from '../job/job.js';
import type { Host } from '../plan/host.js';
import { sqlTableName } from '../sql/table-name.js';
import { fieldFor } from './node-input.js';
import { inputsOf, prune } from './prune.js';
import { selectText } from './select-text.js';
import type { From, NodeTable, Select, SetTable, Table } from './table.js';

/** The job that gives the rows of a `SELECT`. Each `SELECT` under it becomes a CTE. */
export async function emit(root: Select, { prepare }: Pick<Host, 'prepare'>): Promise<Job> {
  const { tables, columnsOf, stepOf } = prune(root);
  const views: View[] = [];
  const names = new Map<From, string>();
  const ctes = new Map<From, string>();

  const nameOf = (table: Table): string => names.get(table) ?? '';
  const text = (select: Select): string => selectText(select, columnsOf(select), nameOf);
  const setText = ({ left, operator, right }: SetTable): string =>
    `SELECT * FROM ${nameOf(left)}\n${operator}\nSELECT * FROM ${nameOf(right)}`;

  /** A `SELECT` with the CTEs that it needs. What is behind a view is that view's business. */
  const statement = (select: Select): string => {
    const needed = new Set<From>([select.from]);
    for (const table of needed) {
      const isInline = ctes.has(table) || table.kind === 'join' || table.kind === 'explode';
      for (const input of isInline ? inputsOf(table) : []) needed.add(input);
    }
    const list = [...ctes].filter(([table]) => needed.has(table)).map(([, cte]) => cte);
    return list.length > 0 ? `WITH ${list.join(', ')}\n${text(select)}` : text(select);
  };

  const addCte = (table: From, body: string): void => {
    const name = `_q${ctes.size + 1}`;
    names.set(table, name);
    ctes.set(table, `${name} AS (\n  ${body}\n)`);
  };

  const addView = (table: From, label: string, view: Omit<View, 'name'>): void => {
    const stem = `_${label
      .replace(/[^a-z\d]+/gi, '_')
      .toLowerCase()
      .slice(0, 40)}`;
    let name = stem;
    for (let n = 2; /^_q\d+$/.test(name) || views.some(other => other.name === name); n++) {
      name = `${stem}_${n}`;
    }
    names.set(table, name);
    views.push({ name, ...view });
  };

  const addNodeStep = async (table: NodeTable): Promise<void> => {
    const { select, fields, positions, kept, functions } = stepOf(table);
    if (functions.length === 0) {
      addCte(table, indent(text(select)));
      return;
    }
    const job = { views: [...views], sql: statement(select) };
    const open = await prepare({
      input: { job, fields },
      keep: kept.length,
      functions: functions.map(({ fn, lambda, inputs, output }) => ({
        fn,
        lambda,
        columns: inputs.map(positions),
        output: fieldFor(output),
      })),
    });
    addView(table, 'node', { open, input: job.sql });
  };

  // The `SELECT` that feeds a view is written out in that view, not as a CTE.
  const feeds = new Set<From>([root, ...tables.flatMap(t => (t.kind === 'view' ? [t.input] : []))]);
  for (const table of tables) {
    if (table.kind === 'source') {
      const { from, label } = table.source;
      if ('table' in from) names.set(table, sqlTableName(from.table));
      else if ('query' in from) addCte(table, from.query);
      else addView(table, label, from);
    } else if (table.kind === 'view') {
      addView(table, table.label, { open: table.open, input: statement(table.input) });
    } else if (table.kind === 'node') {
      await addNodeStep(table);
    } else if (table.kind === 'set') {
      addCte(table, indent(setText(table)));
    } else if (table.kind === 'select' && !feeds.has(table)) {
      addCte(table, indent(text(table)));
    }
  }
  return { views, sql: statement(root) };
}

/** No literal of ours spans lines, but a quoted name may, and indenting would change it. */
function indent(sql: string): string {
  return sql.replace(/'(?:[^'\\]|\\.)*'|`[^`]*`|\n/g, part => (part === '\n' ? '\n  ' : part));
}
