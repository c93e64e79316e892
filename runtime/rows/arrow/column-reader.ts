import { Type } from '@uwdata/flechette';
import { isAscii } from 'node:buffer';
import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { sqlType } from '../../../codegen/sql/sql-type.js';
import { jsTypeOf, type DataType } from '../../../codegen/types/data-type.js';
import { DAY_MILLISECONDS } from '../schema/check-value.js';
import { checkedDate, decimalReader, longReader, timestampReader } from './number-readers.js';
import { objectReader, refusingInherited, withoutAbsentKeys } from './object-reader.js';
import type { ReadContext, ValueReader, Vector } from './vector.js';

/** Blocks of 16 KiB. V8 asks the system for the memory of each large string, which is slow. */
const TEXT_BLOCK_BITS = 14;

/**
 * Reads a column as JavaScript values. The vector says how the bytes lie, and `type` what they are
 * to become.
 */
export function columnReader(vector: Vector, type: DataType, place: ReadContext): ValueReader {
  const { nullCount, length, validity } = vector;
  if (nullCount === length) return () => null;
  const read = valueReader(vector, type, place);
  if (!read) {
    throw new TypesparkError(
      'SCHEMA_MISMATCH',
      `The column \`${place.path}\` was ${sqlType(type)} when its source was first read, but Spark now ` +
        'gives another type. If the table or files have changed, make the query again from `spark`.',
    );
  }
  return nullCount === 0 ? read : row => (bit(validity, row) ? read(row) : null);
}

function valueReader(vector: Vector, type: DataType, place: ReadContext): ValueReader | undefined {
  const { path } = place;
  const layout = vector.type;
  const values = vector.values as Uint8Array;
  const jsType = jsTypeOf(type);
  const direct: ValueReader = row => values[row];
  switch (layout.typeId) {
    case Type.Bool:
      return jsType === 'boolean' ? row => bit(values, row) : undefined;
    case Type.Int:
      if (layout.bitWidth < 64) return jsType === 'number' ? direct : undefined;
      if (jsType === 'bigint') return direct;
      return jsType === 'number' ? longReader(vector, path) : undefined;
    case Type.Float:
      return jsType === 'number' ? direct : undefined;
    case Type.Decimal:
      return jsType === 'number' || type.kind === 'decimalString'
        ? decimalReader(vector, layout.scale, jsType === 'string', path)
        : undefined;
    case Type.Date:
      return jsType === 'Date'
        ? row => checkedDate((values[row] ?? 0) * DAY_MILLISECONDS, path)
        : undefined;
    case Type.Timestamp:
      return jsType === 'Date' ? timestampReader(vector, place) : undefined;
    case Type.Utf8:
    case Type.LargeUtf8:
      return jsType === 'string' ? textReader(vector) : undefined;
    case Type.Binary:
    case Type.LargeBinary:
      return type.kind === 'binary' ? bytesReader(vector, type.isBuffer) : undefined;
    default:
      return nestedReader(vector, type, place);
  }
}

function nestedReader(vector: Vector, type: DataType, place: ReadContext): ValueReader | undefined {
  const inside = (step: string): ReadContext => ({ ...place, path: place.path + step });
  const { typeId } = vector.type;
  const [child] = typeId === Type.List || typeId === Type.Map ? vector.children : [];

  if (type.kind === 'array' && typeId === Type.List && child) {
    const element = columnReader(child, type.element.type, inside('[]'));
    return rangeReader(vector, (start, end) => {
      const elements: unknown[] = [];
      for (let index = start; index < end; index++) elements.push(element(index));
      return elements;
    });
  }
  if (type.kind === 'map' && typeId === Type.Map && child) {
    const [keys, values] = child.children as [Vector, Vector];
    const key = columnReader(keys, type.key, inside('.keys()'));
    const value = columnReader(values, type.value.type, inside('.values()'));
    return rangeReader(vector, (start, end) => {
      const map = new Map<unknown, unknown>();
      for (let index = start; index < end; index++) map.set(key(index), value(index));
      return map;
    });
  }
  if (type.kind === 'struct' && typeId === Type.Struct) {
    const members = type.fields.flatMap((field, index) => {
      const member = vector.children[index];
      return member ? [columnReader(member, field.type, inside(`.${field.name}`))] : [];
    });
    if (vector.children.length !== type.fields.length) return undefined;
    if (type.tuple) return row => members.map(read => read(row));
    const read = withoutAbsentKeys(objectReader(type.fields, members), type);
    return place.onExecutor ? refusingInherited(read, type) : read;
  }
  return undefined;
}

function bytesReader(vector: Vector, isBuffer = false): ValueReader {
  const bytes = vector.values as Uint8Array;
  return rangeReader(vector, (start, end) => {
    // A copy, so that one kept value does not keep its whole batch.
    const copy = new Uint8Array(bytes.subarray(start, end));
    return isBuffer ? Buffer.from(copy.buffer) : copy;
  });
}

function textReader(vector: Vector): ValueReader {
  const { buffer, byteOffset, byteLength } = vector.values;
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  // In ASCII bytes are characters, so a block is decoded once and its values are cut from it.
  const blocks: (string | undefined)[] = [];
  for (let start = 0; start < byteLength; start += 1 << TEXT_BLOCK_BITS) {
    const block = bytes.subarray(start, start + (1 << TEXT_BLOCK_BITS));
    blocks.push(isAscii(block) ? block.toString('latin1') : undefined);
  }
  const offsets = offsetsOf(vector);
  return row => {
    const start = offsets[row] ?? 0;
    const end = offsets[row + 1] ?? 0;
    const block = blocks[start >> TEXT_BLOCK_BITS];
    const base = (start >> TEXT_BLOCK_BITS) << TEXT_BLOCK_BITS;
    return block !== undefined && end - base <= block.length
      ? block.substring(start - base, end - base)
      : bytes.toString('utf8', start, end);
  };
}

function rangeReader(vector: Vector, read: (start: number, end: number) => unknown): ValueReader {
  const offsets = offsetsOf(vector);
  return row => read(offsets[row] ?? 0, offsets[row + 1] ?? 0);
}

function offsetsOf({ offsets }: Vector): Int32Array {
  return offsets instanceof Int32Array ? offsets : Int32Array.from(offsets, Number);
}

function bit(bitmap: Uint8Array, index: number): boolean {
  return ((bitmap[index >> 3] ?? 0) & (1 << (index & 7))) !== 0;
}
