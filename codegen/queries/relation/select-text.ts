import { render, variableName } from '../../sql/render.js';
import { callSql, listSql, raw, type Sql } from '../../sql/sql.js';
import type { Column } from './column.js';
import type { Opaque } from './inlining.js';
import { sortSql } from './select.js';
import type { From, Select, SetTable, Table } from './table.js';

/** With no number, Spark chooses the partitions by the size of the rows. */
export const SHUFFLE_HINT = '/*+ REPARTITION */';

/** A list longer than this has a line for each item. */
const WIDEST_LIST = 90;

const NOTHING_OPAQUE: Opaque = { columns: [], conditions: [] };

/** The text of one `SELECT`, with only these columns. */
export function selectText(
  select: Select,
  columns: readonly Column[],
  nameOf: (table: Table) => string,
  opaque = NOTHING_OPAQUE,
): string {
  const { groupBy, subtotals, orderBy = [], slice, hint } = select;
  const { from, where, values } = withOpaque(select, fromText(select.from, nameOf), opaque);
  const items = columns.map(column => {
    const [name, value] = [render(column), render(values.get(column) ?? column)];
    return name === value ? name : `${value} AS ${name}`;
  });
  const keyword = ['SELECT', hint && `/*+ ${render(hint)} */`, select.distinct && 'DISTINCT'];
  return [
    list(
      keyword.filter(Boolean).join(' '),
      items.length > 0 ? items : [groupBy ? 'count(*)' : '1'],
    ),
    `FROM ${from}`,
    where.length > 0 && `WHERE ${conjunction(where)}`,
    groupBy?.length &&
      `GROUP BY ${render(subtotals ? callSql(subtotals, groupBy) : listSql(groupBy))}`,
    orderBy.length > 0 &&
      `${select.withinPartitions ? 'SORT' : 'ORDER'} BY ${render(listSql(orderBy.map(sortSql)))}`,
    slice && `LIMIT ${slice.limit}`,
    slice?.offset && `OFFSET ${slice.offset}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/**
 * Moves some expressions into the `FROM` clause. Exploding an array of one item gives that item, as
 * a column of which the optimiser knows nothing. Filters on other columns are still pushed past it.
 */
function withOpaque(
  select: Select,
  table: string,
  opaque: Opaque,
): Pick<Select, 'where' | 'values'> & { from: string } {
  let from = table;
  let count = 0;
  const hide = (value: Sql): Sql => {
    const name = variableName(++count);
    from += `\nLATERAL VIEW explode(array(${render(value)})) AS ${name}`;
    return raw(name);
  };
  const where = select.where.map(each => (opaque.conditions.includes(each) ? hide(each) : each));
  if (opaque.columns.length === 0) return { from, where, values: select.values };

  // A value must not be computed for a row that is filtered out, since it may fail there.
  if (where.length > 0) from = `(SELECT * FROM ${from}\nWHERE ${conjunction(where)})`;
  const values = new Map(select.values);
  for (const column of opaque.columns) values.set(column, hide(values.get(column) ?? column));
  return { from, where: [], values };
}

/**
 * Each task of a union is sent all its inputs, so together they cost that number squared. A longer
 * union is divided into runs, each of which ends in a shuffle.
 */
const LONGEST_UNION = 200;
const RUN_LENGTH = 50;

/** `a UNION ALL b UNION ALL …`, for any set operator. */
export function setText(operator: SetTable['operator'], operands: readonly string[]): string {
  if (operands.length <= LONGEST_UNION) return operands.join(`\n${operator}\n`);
  const runs = Array.from({ length: Math.ceil(operands.length / RUN_LENGTH) }, (_, index) =>
    setText(operator, operands.slice(index * RUN_LENGTH, (index + 1) * RUN_LENGTH)),
  );
  return setText(
    operator,
    runs.map(run => `SELECT ${SHUFFLE_HINT} * FROM (${run})`),
  );
}

/** A quoted name may span lines, as may a string in an `expr`, and indenting would change it. */
export function indent(sql: string): string {
  return sql.replace(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|\n/g, part =>
    part === '\n' ? '\n  ' : part,
  );
}

function fromText(from: From, nameOf: (table: Table) => string): string {
  if (from.kind === 'join') {
    const on = from.on.length > 0 ? conjunction(from.on) : 'TRUE';
    return `${nameOf(from.left)} ${from.operator} ${nameOf(from.right)} ON ${on}`;
  }
  if (from.kind !== 'explode') return nameOf(from);
  const names = render(listSql([from.position, from.item]));
  return `${nameOf(from.input)} LATERAL VIEW posexplode(${render(from.array)}) AS ${names}`;
}

function list(keyword: string, items: readonly string[]): string {
  const line = items.join(', ');
  return line.length > WIDEST_LIST ? `${keyword}\n  ${items.join(',\n  ')}` : `${keyword} ${line}`;
}

/** Each condition is rendered by itself, so that Spark can push each to the scan by itself. */
function conjunction(conditions: readonly Sql[]): string {
  return conditions
    .map(condition =>
      condition.loose && conditions.length > 1 ? `(${render(condition)})` : render(condition),
    )
    .join('\n  AND ');
}
