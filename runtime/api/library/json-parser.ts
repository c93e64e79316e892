import {
  holdsKind,
  jsTypeOf,
  type DataType,
  type DecimalType,
  type Field,
  type Slot,
} from '../../../codegen/types/data-type.js';
import { looseName } from '../../../codegen/types/naming.js';
import { checkFor, isRecord } from '../../rows/schema/check-value.js';
import { decimalText, unscaled } from '../../rows/schema/decimal-text.js';
import type { DeclaredSlot } from '../../rows/schema/schema.js';
import { TypeMismatch } from '../../rows/schema/type-mismatch.js';

/**
 * Makes what JSON can say into a value of a type. What it cannot, it leaves for the check to refuse.
 * `spelt` is the same JSON with each number as its text, of which a double would lose digits.
 */
type Convert = (json: unknown, spelt: unknown) => unknown;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

const BIGINT_DIGITS: DecimalType = { kind: 'decimal', precision: 19, scale: 0 };

/** Gives the value that some JSON holds, as Spark would give it back from this slot, or else null. */
export function parserFor(slot: Slot): (text: string) => unknown {
  const [convert, check] = [converterFor(slot.type), checkFor(slot, {})];
  const needsDigits = hasLongNumbers(slot.type);
  return text => {
    try {
      const json: unknown = JSON.parse(text);
      const value = convert(json, needsDigits ? JSON.parse(withNumbersQuoted(text)) : json);
      check(value);
      return value;
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof TypeMismatch) return null;
      throw error;
    }
  };
}

function hasLongNumbers(type: DataType): boolean {
  return holdsKind(type, 'bigint') || holdsKind(type, 'decimalString');
}

const withNumbersQuoted = (json: string): string =>
  json.replace(STRING_OR_NUMBER, (token, number?: string) => (number ? `"${number}"` : token));

const memberOf = (json: unknown, key: string | number): unknown => Reflect.get(json as object, key);

function converterFor(type: DataType): Convert {
  switch (type.kind) {
    case 'array': {
      const item = converterFor(type.element.type);
      return (json, spelt) =>
        Array.isArray(json) ? json.map((each, at) => item(each, memberOf(spelt, at))) : json;
    }
    case 'map': {
      const [key, value] = [keyConverterFor(type.key), converterFor(type.value.type)];
      return (json, spelt) =>
        isRecord(json)
          ? new Map(Object.entries(json).map(([k, v]) => [key(k), value(v, memberOf(spelt, k))]))
          : json;
    }
    case 'struct': {
      const members = type.fields.map(
        field => [field.property, keyFinder(field), converterFor(field.type)] as const,
      );
      return (json, spelt) => {
        if (!isRecord(json)) return json;
        const entries = members.map(([property, findKey, convert]) => {
          const key = findKey(json);
          return [
            property,
            key === undefined ? null : convert(json[key], memberOf(spelt, key)),
          ] as const;
        });
        return Object.fromEntries(entries);
      };
    }
    case 'bigint':
      return (json, spelt) => digitsOf(spelt, BIGINT_DIGITS) ?? json;
    case 'decimalString':
      return (json, spelt) => {
        const digits = digitsOf(spelt, type);
        return digits === undefined ? json : decimalText(digits, type.scale);
      };
    case 'decimal':
      return json => {
        const digits = typeof json === 'number' ? unscaled(json, type) : undefined;
        return digits === undefined ? json : Number(decimalText(digits, type.scale));
      };
    case 'byte':
    case 'short':
    case 'int':
    case 'long':
      // These have no -0.
      return json => (json === 0 ? 0 : json);
    case 'binary':
      return json => (isBase64(json) ? Uint8Array.from(Buffer.from(json, 'base64')) : json);
    case 'float':
      return json =>
        typeof json === 'number' && Number.isFinite(Math.fround(json)) ? Math.fround(json) : json;
    default:
      return jsTypeOf(type) === 'Date' ? toDate : json => json;
  }
}

/** The keys of a JSON object are always text. */
function keyConverterFor(type: DataType): (key: string) => unknown {
  const convert = converterFor(type);
  return ['number', 'boolean'].includes(jsTypeOf(type))
    ? key => convert(JSON.parse(key), key)
    : key => convert(key, key);
}

function keyFinder({
  property,
  column,
}: Field & DeclaredSlot): (json: Record<string, unknown>) => string | undefined {
  const exact = column ?? property;
  const wanted = looseName(exact);
  return json => {
    if (Object.hasOwn(json, exact)) return exact;
    const [key, another] = Object.keys(json).filter(each => looseName(each) === wanted);
    if (another !== undefined) throw new TypeMismatch(json, `one key for ${property}`);
    return key;
  };
}

function toDate(json: unknown): unknown {
  const [, day, time = '00:00', zone = 'Z'] =
    (typeof json === 'string' ? ISO_TIME.exec(json) : null) ?? [];
  // JavaScript would take 30 February for a day in March.
  const isDay = day !== undefined && new Date(day).getUTCDate() === Number(day.slice(-2));
  return isDay ? new Date(`${day}T${time}${zone}`) : json;
}

const digitsOf = (text: unknown, type: DecimalType): bigint | undefined =>
  typeof text === 'string' ? unscaled(text, type) : undefined;

/** One character by itself would stand for less than a byte. */
const isBase64 = (json: unknown): json is string =>
  typeof json === 'string' && BASE64.test(json) && json.replaceAll('=', '').length % 4 !== 1;
