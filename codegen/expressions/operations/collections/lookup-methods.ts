import type { Captured } from '../../../analysis/captured.js';
import { sql } from '../../../sql/sql.js';
import { jsTypeOf, types, type MapType } from '../../../types/data-type.js';
import { expression, type Expression } from '../../ir/expression.js';
import type { Operand } from '../../ir/operand.js';
import { arrayType, mapType } from '../../ir/slots.js';
import { soughtAbsence, withAbsence } from '../../primitives/absence.js';
import { call } from '../../primitives/build.js';
import { plainMembers } from '../../primitives/captured-expression.js';
import { requireByValue } from '../../primitives/compare.js';
import { commonType, convert } from '../../primitives/convert.js';
import { withHalves } from '../../primitives/halves.js';
import { filterSql } from '../../primitives/logic.js';
import type { BuiltIns, Parameter } from '../../primitives/signature.js';
import { anything, overloads, takes } from '../../primitives/signature.js';
import { includes } from './find.js';
import { isAmong, type Scalar } from './is-among.js';
import { hasEntry, lookUp, type Entry } from './look-up.js';

/** The scalar that was captured, in a list, or no item: an object never equals a row's value. */
function scalarsOf(value: Captured): Scalar[] {
  if (value.kind === 'primitive') return [value.value];
  return value.kind === 'date' ? [new Date(value.time)] : [];
}

function capturedBy(operand: Operand | undefined): Captured | undefined {
  return operand?.kind === 'constant' ? operand.value : undefined;
}

/** The items of a captured array or Set. */
export const capturedItems: Parameter<Scalar[]> = operand => {
  const value = capturedBy(operand);
  return value?.kind === 'array' || value?.kind === 'set'
    ? { value: value.items.flatMap(scalarsOf) }
    : undefined;
};

const capturedEntries: Parameter<Entry[]> = operand => {
  const map = capturedBy(operand);
  if (map?.kind !== 'map') return undefined;
  const entries = map.entries.flatMap(([key, value]) =>
    scalarsOf(key).map((known): Entry => [known, value]),
  );
  return { value: entries };
};

/** The members of a captured plain object, used as a dictionary. */
export const capturedMembers: Parameter<Entry[]> = operand => {
  const object = capturedBy(operand);
  const members = object && plainMembers(object);
  return members && { value: members };
};

type MapValue = Expression & { readonly type: MapType };

const isMap = (value: Expression): value is MapValue => value.type.kind === 'map';

const map: Parameter<MapValue> = (operand, settings) => {
  const value = anything(operand, settings)?.value;
  return value && isMap(value) ? { value } : undefined;
};

export function keysOf(value: Expression): Expression {
  const type = isMap(value) ? value.type.key : types.null;
  return call('map_keys', [value], types.array({ type, nullable: false }));
}

function get(value: MapValue, sought: Expression): Expression | undefined {
  const key = commonType(value.type.key, sought.type);
  if (!key || jsTypeOf(key) === 'Date') return undefined;
  requireByValue(key);
  const operands = [convert(value, mapType(key, value.type.value)), convert(sought, key)];
  const found = withHalves(operands, (entries: Expression, wanted: Expression) =>
    expression(sql`try_element_at(${entries}, ${wanted})`, value.type.value.type, true),
  );
  const hasKey = filterSql(includes(keysOf(value), sought));
  return withAbsence(found, soughtAbsence(value, value.type.value, hasKey));
}

const iterator = (list: Expression): Expression => ({ ...list, isIterator: true });

export const mapMethods: BuiltIns = {
  get: overloads(
    takes([capturedEntries, anything], (entries, key, settings) => lookUp(key, entries, settings)),
    takes([map, anything], get),
  ),
  has: overloads(
    takes([capturedEntries, anything], hasEntry),
    takes([map, anything], (value, key) => includes(keysOf(value), key)),
  ),
  keys: takes([map], value => iterator(keysOf(value))),
  values: takes([map], value => iterator(call('map_values', [value], arrayType(value.type.value)))),
};

export const setMethods: BuiltIns = {
  has: takes([capturedItems, anything], (items, value) => isAmong(value, items)),
};
