import { callSql, sql } from '../../sql/sql.js';
import { types, type Field, type Slot } from '../../types/data-type.js';
import { expression, type Expression, type ValueSlot } from '../ir/expression.js';
import { arrayType, slotOf } from '../ir/slots.js';
import { decline } from '../ir/untranslatable.js';
import { partAbsence, withAbsence } from './absence.js';
import { derived } from './build.js';
import { commonSlotOf, convert } from './convert.js';
import { keepingHalves } from './halves.js';
import { fieldSql, structSql } from './map-scalars.js';

/** An item of an array literal. */
export interface Item {
  readonly value: Expression;
  readonly spread: boolean;
}

/** A property of an object literal, with its name in Spark. */
export interface Member {
  readonly name: string;
  readonly property: string;
  readonly value: Expression;
}

/** `[a, ...b]`. Items that differ in type make a tuple. */
export function arrayOf(items: readonly Item[]): Expression {
  const values = items.map(item => (item.spread ? spreadable(item.value) : item.value));
  const isSpread = (index: number): boolean => items[index]?.spread === true;
  const hasSpread = items.some(item => item.spread);
  const element = commonSlotOf(
    values.map((value, index) => (isSpread(index) ? elementOf(value) : value)),
  );
  if (!element) return hasSpread ? decline('an array of mixed types') : tupleOf(values);

  const type = arrayType(element);
  const array = keepingHalves(values, (...parts) => {
    const converted = parts.map((part, index) =>
      convert(part, isSpread(index) ? type : element.type),
    );
    if (!hasSpread) return expression(callSql('array', converted), type, false);
    const runs = converted.map((part, index) => (isSpread(index) ? part : sql`array(${part})`));
    const spreads = parts.filter((_, index) => isSpread(index));
    return derived(callSql('concat', runs), type, spreads);
  });
  const minLength = items.filter(item => !item.spread).length;
  return hasSpread ? { ...array, minLength } : { ...array, items: values };
}

function spreadable(value: Expression): Expression {
  const { kind } = value.type;
  if (kind === 'array' || kind === 'null') return value;
  if (kind !== 'string' || value.units) return decline('spreading this value');
  const characters = sql`regexp_extract_all(${value}, '(?s).', 0)`;
  return derived(characters, types.array({ type: types.string, nullable: false }), [value]);
}

/** The slot of an array's elements. */
export function elementOf({ type }: Expression): ValueSlot {
  return type.kind === 'array' ? type.element : { type: types.null, nullable: true };
}

/** Whether this is an array to JavaScript but a struct to Spark. */
export function isTuple({ type }: Slot): boolean {
  return type.kind === 'struct' && type.tuple === true;
}

function tupleOf(values: readonly Expression[]): Expression {
  const struct = structOf(
    values.map((value, index) => ({ name: `_${index + 1}`, property: String(index), value })),
  );
  return struct.type.kind === 'struct'
    ? { ...struct, type: { ...struct.type, tuple: true } }
    : struct;
}

/** `{ a, b }`. */
export function structOf(members: readonly Member[]): Expression {
  const type = types.struct(
    members.map(({ name, property, value }) => ({ name, property, ...slotOf(value) })),
  );
  return keepingHalves(
    members.map(member => member.value),
    (...values) => {
      const fields = members.map(({ name, value }, index) => ({
        name,
        value: (values[index] ?? value).sql,
      }));
      return expression(structSql(fields), type, false);
    },
  );
}

/** A field of a struct, which is null when the struct is. */
export function fieldOf(struct: Expression, field: Field & ValueSlot): Expression {
  const value = keepingHalves([struct], (source: Expression) => ({
    ...expression(fieldSql(source.sql, field), field.type, field.nullable || struct.nullable),
    literals: field.literals,
    isOptional: field.isOptional,
    origin: field.name,
  }));
  return withAbsence(value, partAbsence(struct, field));
}
