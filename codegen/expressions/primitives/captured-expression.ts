import type { Captured, CapturedMap } from '../../analysis/captured.js';
import { sqlType } from '../../sql/sql-type.js';
import { raw, sql } from '../../sql/sql.js';
import { jsTypeOf, types, type DataType } from '../../types/data-type.js';
import { columnsFor } from '../../types/naming.js';
import { expression, type Expression } from '../ir/expression.js';
import type { Settings } from '../ir/operand.js';
import { arrayType, mapType } from '../ir/slots.js';
import { decline } from '../ir/untranslatable.js';
import { quoted } from './build.js';
import { arrayOf, elementOf, structOf } from './compose.js';
import { commonSlotOf } from './convert.js';
import { literal } from './scalar.js';

/** Past this many items an array is one JSON string, which Spark parses far faster than SQL. */
const LONGEST_SQL_LIST = 200;

/** A captured value as a SQL value. It declines those that Spark has no type for. */
export function capturedExpression(value: Captured, settings: Settings): Expression {
  return translate(value, settings, []);
}

function translate(value: Captured, settings: Settings, outer: readonly Captured[]): Expression {
  if (outer.includes(value)) decline('a value that contains itself');
  const inner = (item: Captured): Expression => translate(item, settings, [...outer, value]);
  switch (value.kind) {
    case 'primitive':
      return literal(value.value);
    case 'date':
      return literal(new Date(value.time));
    case 'bytes':
      return ['Uint8Array', 'Buffer'].includes(value.className)
        ? bytesOf(value.bytes)
        : decline(`a captured \`${value.className}\``);
    case 'array':
      return listOf(value.items, inner);
    case 'map':
      return mapOf(value, inner);
    case 'object':
      return objectOf(value, inner, settings);
    default:
      return decline(`a captured ${value.kind}`);
  }
}

type Translate = (value: Captured) => Expression;

function bytesOf(bytes: Uint8Array): Expression {
  const hex = Array.from(bytes, byte => byte.toString(16).padStart(2, '0')).join('');
  return expression(raw(`X'${hex}'`), types.binary, false);
}

function listOf(captured: readonly Captured[], inner: Translate): Expression {
  const items = captured.map(inner);
  if (items.length <= LONGEST_SQL_LIST) {
    return arrayOf(items.map(value => ({ value, spread: false })));
  }
  const type = arrayType(commonSlotOf(items) ?? decline('a long array of mixed types'));
  const json =
    jsonOf({ kind: 'array', items: captured }, type) ?? decline('a long array of such values');
  const parsed = sql`from_json(${quoted(json)}, ${quoted(sqlType(type))})`;
  return { ...expression(parsed, type, false), items };
}

/** The JSON that Spark reads as this value, if there is any. */
function jsonOf(value: Captured, type: DataType): string | undefined {
  const all = (parts: (string | undefined)[], open: string, close: string): string | undefined =>
    parts.includes(undefined) ? undefined : open + parts.join() + close;

  if (value.kind === 'array' && type.kind === 'array') {
    return all(
      value.items.map(item => jsonOf(item, type.element.type)),
      '[',
      ']',
    );
  }
  if (value.kind === 'object' && type.kind === 'struct') {
    const members = type.fields.map(field => {
      const member = value.members.get(field.property);
      const json = member && jsonOf(member, field.type);
      return json && `${JSON.stringify(field.name)}:${json}`;
    });
    return all(members, '{', '}');
  }
  if (value.kind === 'date') {
    const year = new Date(value.time).getUTCFullYear();
    return year >= 1 && year <= 9999 ? JSON.stringify(new Date(value.time)) : undefined;
  }
  if (value.kind !== 'primitive') return undefined;
  const known = value.value ?? null;
  if (typeof known === 'string') return known.isWellFormed() ? JSON.stringify(known) : undefined;
  if (typeof known === 'number' && !Number.isFinite(known)) return `"${known}"`;
  return Object.is(known, -0) ? '-0.0' : String(known);
}

function mapOf({ entries, weak }: CapturedMap, inner: Translate): Expression {
  if (weak) decline('a captured `WeakMap`');
  const keys = listOf(
    entries.map(([key]) => key),
    inner,
  );
  const values = listOf(
    entries.map(([, value]) => value),
    inner,
  );
  const key = elementOf(keys);
  const isScalar = ['null', 'string', 'number', 'boolean', 'bigint'].includes(jsTypeOf(key.type));
  if (keys.type.kind !== 'array' || values.type.kind !== 'array' || key.nullable || !isScalar) {
    decline('a Map with such keys or values');
  }
  const type = mapType(key.type, elementOf(values));
  return expression(sql`map_from_arrays(${keys}, ${values})`, type, false);
}

/** The own members of a plain object. Other objects have behaviour, which SQL cannot hold. */
export function plainMembers(value: Captured): [string, Captured][] | undefined {
  if (value.kind !== 'object') return undefined;
  const { members, hidden, instanceOf, prototypeOf, core, parent, properties = [] } = value;
  const inherits = parent !== undefined && parent.kind !== 'primitive';
  if (inherits || properties.length > 0 || (instanceOf ?? prototypeOf ?? core)) return undefined;
  return [...members].filter(([name]) => !hidden?.has(name));
}

function objectOf(object: Captured, inner: Translate, { naming }: Settings): Expression {
  const members = plainMembers(object) ?? decline('a captured class instance');
  const names = columnsFor(
    members.map(([property]) => property),
    naming,
  );
  return structOf(
    members.map(([property, member], index) => ({
      name: names[index] ?? property,
      property,
      value: inner(member),
    })),
  );
}
