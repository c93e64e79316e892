import { TypesparkError } from '../../../errors/typespark-error.js';
import { leavesOf } from '../../../expressions/translate/shape.js';
import type { Host } from '../../plan/host.js';
import type { WindowPlan } from '../../plan/plan.js';
import { ColumnNames, computedColumns } from '../../relation/column.js';
import { asRow, withColumns, type Relation } from '../../relation/relation.js';
import { extend, overSql } from '../../relation/select.js';
import { windowHandle, type WindowCalls } from './handles.js';
import { applyLambdas, withSampledTypes } from '../node-stage.js';
import { requireComparable } from '../require-comparable.js';
import { frameText, isMeasured, measuredKey } from './frame.js';
import { rowsOf } from './rows-of.js';

export async function window(input: Relation, plan: WindowPlan, host: Host): Promise<Relation> {
  const { partitionBy, orderBy, frame } = plan.window;
  const keyed = await applyLambdas(input, [...partitionBy, ...orderBy.map(({ key }) => key)], host);
  for (const key of keyed.values) requireComparable(key, 'withWindow');
  const given = keyed.values.flatMap((value, index) =>
    leavesOf(value).map(leaf => ({ leaf, sort: orderBy[index - partitionBy.length] })),
  );
  const sortKeys = given.flatMap(({ leaf, sort }) => (sort ? [leaf] : []));
  const measured = isMeasured(frame) ? measuredKey(sortKeys, frame, plan.selector) : undefined;
  const keys = given.map(key => (key.sort && measured ? { ...key, leaf: measured } : key));
  const { relation: rows, columns } = withColumns(
    keyed.relation,
    keys.map(({ leaf }) => leaf),
  );
  const spec = {
    partitionBy: columns.filter((_, index) => !keys[index]?.sort),
    orderBy: columns.flatMap((column, index) => {
      const sort = keys[index]?.sort;
      return sort ? [{ column, descending: sort.descending }] : [];
    }),
  };
  const needOrder = (what: string): void => {
    if (spec.orderBy.length > 0) return;
    throw new TypesparkError(
      'UNORDERED_QUERY',
      `${what} depends on the order of rows, and this window has none. Add \`orderBy\` to it.`,
      { site: plan.selector },
    );
  };
  if (frame && (frame.from > -Infinity || frame.to < Infinity))
    needOrder(`\`${frame.unit}Between\``);
  const framed = { ...spec, frame: frame && frameText(frame, measured) };
  const calls: WindowCalls = {
    framed: (name, ...args) => overSql(name, args, framed),
    framedInOrder: (name, ...args) => {
      needOrder(`\`${name}\``);
      return overSql(name, args, framed);
    },
    ordered: (name, ...args) => {
      needOrder('A rank, a row number, `ntile`, `lag` or `lead`');
      return overSql(name, args, spec);
    },
  };

  return withSampledTypes(host, newStage => {
    const names = new ColumnNames(rows.from.columns);
    const { values, compute } = computedColumns(names);
    const after = newStage(names);
    const others = rowsOf(rows.row, spec.partitionBy, {
      newStage: () => newStage(names),
      mayBeEmpty: true,
      compute,
      site: plan.selector,
    });
    const handle = windowHandle(others, calls);
    const row = asRow(after.translate(plan.selector, rows.row, handle));
    const from = extend(others.apply(rows), values, { windowed: true });
    return after.apply({ ...rows, from, where: [], row });
  });
}
