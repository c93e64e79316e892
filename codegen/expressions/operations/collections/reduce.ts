import { infix, lambdaSql, sql, type Sql } from '../../../sql/sql.js';
import { jsTypeOf, types, type DataType } from '../../../types/data-type.js';
import { expression, type Expression, type ValueSlot } from '../../ir/expression.js';
import type { Callback } from '../../ir/operand.js';
import { slotOf } from '../../ir/slots.js';
import { decline } from '../../ir/untranslatable.js';
import { partAbsence, withAbsence } from '../../primitives/absence.js';
import { caseSql, someSql } from '../../primitives/build.js';
import { elementOf } from '../../primitives/compose.js';
import { castSql, commonSlotOf, convert } from '../../primitives/convert.js';
import { throwSql } from '../../primitives/failure.js';
import { literal } from '../../primitives/scalar.js';
import { fromUnits, toUnits } from '../../primitives/units.js';
import { elementAt, sizeOf, sliceArray } from '../indexing/pick.js';
import { asElement, asIndex } from './iterate.js';

/** An accumulator's type settles in two or three rounds, unless each step nests it deeper. */
const MOST_ROUNDS = 6;

/** How the accumulator and the elements are held. Each round of translation may widen it. */
interface Shape extends ValueSlot {
  readonly isUnits: boolean;
  readonly usesIndex: boolean;
}

export function reduce(list: Expression, step: Callback, initial?: Expression): Expression {
  if (initial) return fold(list, step, initial, 0);
  const { nullable, absence } = elementOf(list);
  const first = { ...elementAt(list, literal(0)), nullable, absence };
  const folded = fold(list, step, first, 1);
  if (list.minLength) return folded;
  const empty = throwSql('TypeError: Reduce of empty array with no initial value');
  const checked = (value: Sql): Sql => caseSql([[infix`${sizeOf(list)} = 0`, empty]], value);
  return {
    ...expression(checked(folded.sql), folded.type, folded.nullable),
    absence: folded.absence,
    units: folded.units && checked(folded.units),
  };
}

function fold(list: Expression, step: Callback, initial: Expression, skipped: number): Expression {
  const rest = skipped > 0 ? sliceArray(list, literal(skipped)) : list;
  const { type, nullable, absence } = slotOf(initial);
  let shape: Shape = {
    type: widen(type),
    nullable,
    absence,
    isUnits: !!initial.units,
    usesIndex: false,
  };

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const current = shape;
    const hold = (value: Expression): Expression =>
      current.isUnits ? toUnits(convert(value, current.type)) : convert(value, current.type);
    const release = (held: Sql, mayBeNull: boolean): Expression => {
      const value = expression(held, current.type, mayBeNull);
      return { ...(current.isUnits ? fromUnits(value) : value), absence: current.absence };
    };

    const lambda = lambdaSql(2, (total, entry) => {
      const index = infix`${entry}.index + ${skipped}`;
      const element = asElement(rest, current.usesIndex ? sql`${entry}.item` : entry);
      const result = step.call(release(total, current.nullable), element, asIndex(index), list);
      const slot = commonSlotOf([current, result]) ?? decline('an accumulator that changes type');
      shape = {
        type: widen(slot.type),
        nullable: slot.nullable,
        absence: slot.absence,
        isUnits: current.isUnits || result.units !== undefined,
        usesIndex: current.usesIndex || someSql(result.sql, piece => piece === index),
      };
      return isSame(shape, current) ? hold(result) : total;
    });
    if (!isSame(shape, current)) continue;

    const items = rest.units ?? rest.sql;
    const entry = lambdaSql(
      2,
      (item, index) => sql`named_struct('item', ${item}, 'index', ${index})`,
    );
    const source = current.usesIndex ? sql`transform(${items}, ${entry})` : items;
    const start = loosen(hold(initial));
    const total = release(
      sql`aggregate(${source}, ${start}, ${lambda})`,
      current.nullable || list.nullable,
    );
    return withAbsence(total, partAbsence(list, current));
  }
  return decline('an accumulator that changes type');
}

function isSame(a: Shape, b: Shape): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A running total has no bounds, so it is a DOUBLE. */
function widen(type: DataType): DataType {
  return jsTypeOf(type) === 'number' ? types.double : type;
}

/** Spark takes the accumulator's type from its first value, down to where a null may stand. */
function loosen(value: Expression): Sql {
  const isNested = ['array', 'map', 'struct'].includes(value.type.kind);
  return isNested ? castSql(value, value.type) : value.sql;
}
