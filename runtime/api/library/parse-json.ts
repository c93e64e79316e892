import {
  jsTypeOf,
  type DataType,
  type Field,
  type Slot,
} from '../../../codegen/types/data-type.js';
import { looseName } from '../../../codegen/types/naming.js';
import { checkFor, isRecord } from '../../rows/schema/check-value.js';
import type { DeclaredSlot, Schema } from '../../rows/schema/schema.js';
import { slotOfSchema } from '../../rows/schema/slot-of-schema.js';
import { TypeMismatch } from '../../rows/schema/type-mismatch.js';

/** Makes what JSON can say into a value of a type. What it cannot, it leaves for the check to refuse. */
type Convert = (json: unknown) => unknown;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;

const parsers = new WeakMap<Slot, (text: string) => unknown>();

/**
 * The value that some JSON holds, or `null` if it is not JSON or does not fit the schema. Keys are
 * found as the columns of a file are, other keys are ignored, and a Date is ISO 8601 text.
 *
 * @example
 * const Click = t.object({ page: t.string, at: t.timestamp });
 * spark.read.text('clicks.log').select(line => parseJson(line, Click)).where(c => c !== null);
 */
export function parseJson<T>(text: string | null | undefined, schema: Schema<T>): T | null {
  const slot = slotOfSchema(schema, 'The second argument of `parseJson`');
  const parse = parsers.get(slot) ?? parserFor(slot);
  parsers.set(slot, parse);
  return typeof text === 'string' ? (parse(text) as T | null) : null;
}

function parserFor(slot: Slot): (text: string) => unknown {
  const [convert, check] = [converterFor(slot.type), checkFor(slot, {})];
  return text => {
    try {
      const value = convert(JSON.parse(text));
      check(value);
      return value;
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof TypeMismatch) return null;
      throw error;
    }
  };
}

function converterFor(type: DataType): Convert {
  switch (type.kind) {
    case 'array': {
      const item = converterFor(type.element.type);
      return json => (Array.isArray(json) ? json.map(item) : json);
    }
    case 'map': {
      const [key, value] = [keyConverterFor(type.key), converterFor(type.value.type)];
      return json =>
        isRecord(json) ? new Map(Object.entries(json).map(([k, v]) => [key(k), value(v)])) : json;
    }
    case 'struct': {
      const members = type.fields.map(
        field => [field.property, memberReader(field), converterFor(field.type)] as const,
      );
      return json =>
        isRecord(json)
          ? Object.fromEntries(
              members.map(([property, read, convert]) => [property, convert(read(json))]),
            )
          : json;
    }
    case 'bigint':
      return json =>
        Number.isSafeInteger(json) || isText(json, /^-?\d+$/)
          ? BigInt(json as number | string)
          : json;
    case 'binary':
      return json => (isText(json, BASE64) ? Uint8Array.from(Buffer.from(json, 'base64')) : json);
    case 'float':
      return json =>
        typeof json === 'number' && Number.isFinite(Math.fround(json)) ? Math.fround(json) : json;
    default:
      return jsTypeOf(type) === 'Date' ? toDate : json => json;
  }
}

/** The keys of a JSON object are always text. */
function keyConverterFor(type: DataType): Convert {
  const convert = converterFor(type);
  return ['number', 'boolean'].includes(jsTypeOf(type))
    ? key => convert(JSON.parse(String(key)))
    : convert;
}

function memberReader({
  property,
  column,
}: Field & DeclaredSlot): (json: Record<string, unknown>) => unknown {
  const exact = column ?? property;
  const wanted = looseName(exact);
  return json => {
    if (Object.hasOwn(json, exact)) return json[exact];
    const [key, another] = Object.keys(json).filter(each => looseName(each) === wanted);
    if (another !== undefined) throw new TypeMismatch(json, `one key for ${property}`);
    return key === undefined ? null : json[key];
  };
}

function toDate(json: unknown): unknown {
  const [, day, time = '00:00', zone = 'Z'] =
    (typeof json === 'string' ? ISO_TIME.exec(json) : null) ?? [];
  // JavaScript would take 30 February for a day in March.
  const isDay = day !== undefined && new Date(day).getUTCDate() === Number(day.slice(-2));
  return isDay ? new Date(`${day}T${time}${zone}`) : json;
}

const isText = (json: unknown, pattern: RegExp): json is string =>
  typeof json === 'string' && pattern.test(json);
