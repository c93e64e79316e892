import { TypesparkError } from '../../../errors/typespark-error.js';
import { expression, type Expression } from '../../../expressions/ir/expression.js';
import { mayBeNaN } from '../../../expressions/primitives/bounds.js';
import { caseSql, isNotNullSql } from '../../../expressions/primitives/build.js';
import { numeric } from '../../../expressions/primitives/compare.js';
import { structSql } from '../../../expressions/primitives/map-scalars.js';
import { mapLeaves, tupleShape } from '../../../expressions/translate/shape.js';
import type { Data } from '../../../expressions/translate/value.js';
import { raw, sql, type Sql } from '../../../sql/sql.js';
import { getOrInsert } from '../../../support/memoize.js';
import { jsTypeOf, types } from '../../../types/data-type.js';
import type { Host } from '../../plan/host.js';
import type { AsOfJoinPlan } from '../../plan/plan.js';
import { ColumnNames, computedColumns, readColumn, type Column } from '../../relation/column.js';
import { withPresence, type Relation } from '../../relation/relation.js';
import { extend, overSql, selectOf } from '../../relation/select.js';
import type { SetTable } from '../../relation/table.js';
import { applyLambdas } from '../node-stage.js';
import { alignKeys, selectPairs, type Both } from './sides.js';

const NULL = raw('NULL');

/**
 * Puts the rows of both sides on one timeline for each key, where each left row looks back for the
 * last right one. That takes one sort, where a join would pair it with every earlier row.
 */
export async function asOfJoin(
  [left, right]: Both<Relation>,
  plan: AsOfJoinPlan,
  host: Host,
): Promise<Relation> {
  const a = await applyLambdas(left, [plan.leftKey, plan.leftTime], host);
  const b = await applyLambdas(right, [plan.rightKey, plan.rightTime], host);
  const [keyA = tupleShape([]), timeA = keyA] = a.values;
  const [keyB = tupleShape([]), timeB = keyB] = b.values;
  const [keysA, keysB] = alignKeys(keyA, keyB, plan);
  const [atA, atB] = timesOf(timeA, timeB, plan);

  const names = new ColumnNames();
  const [ofLeft, ofRight] = [new Map<Column, Sql>(), new Map<Column, Sql>()];
  const add = (name: string, slot: Expression, [l, r]: Both<Sql>): Column => {
    const column = names.add(name, slot);
    ofLeft.set(column, l);
    ofRight.set(column, r);
    return column;
  };
  const flag = expression(raw('true'), types.boolean, false);
  const partitionBy = keysA.map((key, index) =>
    add('key', key, [key.sql, keysB[index]?.sql ?? NULL]),
  );
  const time = add('time', atA, [atA.sql, atB.sql]);
  const isLeft = add('is_left', flag, [flag.sql, raw('false')]);
  const tieBreakers = b.relation.order.map(({ value, descending }) => ({
    column: add('sort_key', value, [NULL, value.sql]),
    descending,
  }));
  const orderBy = [
    ...[time, isLeft].map(column => ({ column, descending: false })),
    ...tieBreakers,
  ];
  const window = {
    partitionBy,
    orderBy,
    frame: 'ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
  };

  const leftRow = mapLeaves(a.relation.row, (leaf, name) => ({
    ...readColumn(add(name, leaf, [leaf.sql, NULL]), leaf),
    column: leaf.column,
  }));
  const found = computedColumns(names);
  const latest = new Map<Sql, Expression>();
  const rightRow = mapLeaves(withPresence(b.relation.row), (leaf, name) => {
    const value = getOrInsert(latest, leaf.sql, () => {
      const column = add(name, leaf, [NULL, leaf.sql]);
      // The partner's own null must not be passed over, so it goes in a struct.
      const boxed = caseSql([[sql`NOT ${isLeft}`, structSql([{ name: 'value', value: column }])]]);
      const last = overSql('last', [boxed, raw('true')], window);
      return found.compute(expression(sql`(${last}).value`, leaf.type, true), name);
    });
    return { ...value, column: leaf.column };
  });

  const joinable = [...keysB, atB].filter(({ nullable }) => nullable).map(isNotNullSql);
  const partners = { from: extend(b.relation, new Map()), where: joinable };
  const inputs = [selectOf(a.relation, ofLeft), selectOf(partners, ofRight)];
  const timeline: SetTable = {
    kind: 'set',
    operator: 'UNION ALL',
    inputs,
    columns: [...ofLeft.keys()],
  };
  const from = extend({ from: timeline, where: [] }, found.values, { windowed: true });
  return selectPairs({ from, where: [isLeft] }, [leftRow, rightRow], plan.selector, host);
}

/** Both times in one type. One that no other is at or before, such as NaN, is null. */
function timesOf(a: Data, b: Data, { leftTime, rightTime }: AsOfJoinPlan): Both<Expression> {
  const [[x], [y]] = alignKeys(
    a,
    b,
    { leftKey: leftTime, rightKey: rightTime },
    'The times of this join cannot be compared.',
  );
  const isTime = x && ['number', 'bigint', 'Date', 'string', 'null'].includes(jsTypeOf(x.type));
  if (!isTime || !y || a.kind === 'shape') {
    throw new TypesparkError(
      'TYPE_MISMATCH',
      'The `time` of `asOfJoin` must be a Date, a number or a string.',
      { site: leftTime },
    );
  }
  const ordered = (time: Expression): Expression =>
    jsTypeOf(time.type) === 'number' && mayBeNaN(time)
      ? expression(sql`nanvl(${time}, NULL)`, time.type, true)
      : numeric(time);
  return [ordered(x), ordered(y)];
}
