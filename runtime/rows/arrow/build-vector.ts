import type { DataType } from '../../../codegen/types/data-type.js';
import { DAY_MILLISECONDS, propertyReader } from '../schema/check-value.js';
import { unscaled } from '../schema/decimal-text.js';
import { arrowType } from './arrow-type.js';
import { microsecondsOf } from './microseconds.js';
import { WORD, type Vector } from './vector.js';

type Values<T> = readonly (T | null | undefined)[];
type Buffers = Partial<Pick<Vector, 'values' | 'offsets' | 'children'>>;

const NO_BYTES = new Uint8Array(0);
const NO_OFFSETS = new Int32Array(0);

/** The Arrow buffers of values that have passed the check for their type. */
export function buildVector(type: DataType, values: Values<unknown>): Vector {
  const nullCount = countNulls(values);
  return {
    type: arrowType(type),
    length: values.length,
    nullCount,
    validity: nullCount === 0 ? NO_BYTES : bitmap(values, isPresent),
    values: NO_BYTES,
    offsets: NO_OFFSETS,
    children: [],
    ...buffersOf(type, values),
  };
}

function buffersOf(type: DataType, values: Values<unknown>): Buffers {
  const numbers = values as readonly number[];
  const dates = values as Values<Date>;
  switch (type.kind) {
    case 'null':
    case 'opaque':
      return {};
    case 'boolean':
      return { values: bitmap(values, value => value === true) };
    case 'byte':
      return { values: filled(new Int8Array(values.length), numbers) };
    case 'short':
      return { values: filled(new Int16Array(values.length), numbers) };
    case 'int':
      return { values: filled(new Int32Array(values.length), numbers) };
    case 'float':
      return { values: filled(new Float32Array(values.length), numbers) };
    case 'double':
      return { values: filled(new Float64Array(values.length), numbers) };
    case 'long':
      return { values: longWords(numbers) };
    case 'bigint':
      return { values: BigInt64Array.from(values as Values<bigint>, value => value ?? 0n) };
    case 'date':
      return { values: Int32Array.from(dates, date => Number(date ?? 0) / DAY_MILLISECONDS) };
    case 'timestamp':
    case 'timestampNtz':
      return { values: BigInt64Array.from(dates, date => (date ? microsecondsOf(date) : 0n)) };
    case 'decimal':
    case 'decimalString': {
      const halves = (values as Values<number | string>).flatMap(value => {
        const digits = unscaled(value ?? 0, type) ?? 0n;
        return [digits, digits >> 64n];
      });
      return { values: new BigInt64Array(halves) };
    }
    case 'string':
      return textBuffers(values as Values<string>);
    case 'binary': {
      const parts = values as Values<Uint8Array>;
      return {
        offsets: offsetsOf(parts, part => part.length),
        values: Buffer.concat(parts.filter(isPresent)),
      };
    }
    case 'array': {
      const arrays = values as Values<unknown[]>;
      return {
        offsets: offsetsOf(arrays, array => array.length),
        children: [buildVector(type.element.type, concatenate(arrays))],
      };
    }
    case 'map': {
      const maps = values as Values<Map<unknown, unknown>>;
      // An entry is a struct whose properties are 0 and 1.
      const entry: DataType = {
        kind: 'struct',
        fields: [
          { name: 'key', property: '0', type: type.key, nullable: false },
          { name: 'value', property: '1', ...type.value },
        ],
      };
      return {
        offsets: offsetsOf(maps, map => map.size),
        children: [buildVector(entry, concatenate(maps))],
      };
    }
    case 'struct':
      return {
        children: type.fields.map(field => {
          const read = propertyReader(field.property);
          return buildVector(
            field.type,
            values.map(value => (isPresent(value) ? read(value) : null)),
          );
        }),
      };
  }
}

/** Several times faster than giving the numbers to the constructor, which iterates over them. */
function filled<T extends { set(numbers: readonly number[]): void }>(
  array: T,
  numbers: readonly number[],
): T {
  array.set(numbers);
  return array;
}

function isPresent<T>(value: T | null | undefined): value is T {
  return value !== null && value !== undefined;
}

function countNulls(values: Values<unknown>): number {
  // V8 answers these at once for an array of numbers.
  if (!values.includes(null) && !values.includes(undefined)) return 0;
  return values.length - values.filter(isPresent).length;
}

function concatenate(collections: Values<Iterable<unknown>>): unknown[] {
  const all: unknown[] = [];
  for (const collection of collections) for (const item of collection ?? []) all.push(item);
  return all;
}

function bitmap(values: Values<unknown>, isSet: (value: unknown) => boolean): Uint8Array {
  const bits = new Uint8Array((values.length + 7) >> 3);
  for (let index = 0; index < values.length; index++) {
    if (isSet(values[index])) bits[index >> 3] = (bits[index >> 3] ?? 0) | (1 << (index & 7));
  }
  return bits;
}

function longWords(values: Values<number>): Int32Array {
  const words = new Int32Array(2 * values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index] ?? 0;
    words[2 * index] = value;
    words[2 * index + 1] = Math.floor(value / WORD);
  }
  return words;
}

function offsetsOf<T>(values: Values<T>, sizeOf: (value: T) => number): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  let end = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (isPresent(value)) end += sizeOf(value);
    offsets[index + 1] = end;
  }
  return offsets;
}

function textBuffers(texts: Values<string>): Buffers {
  const joined = texts.join('');
  if (Buffer.byteLength(joined) === joined.length) {
    return {
      offsets: offsetsOf(texts, text => text.length),
      values: Buffer.from(joined, 'latin1'),
    };
  }
  // Each is encoded by itself, or the halves of a surrogate pair in two rows would join.
  const bytes = Buffer.allocUnsafe(3 * joined.length);
  let end = 0;
  const offsets = offsetsOf(texts, text => {
    const size = bytes.write(text, end);
    end += size;
    return size;
  });
  return { offsets, values: bytes.subarray(0, end) };
}
