import * as arrow from '@uwdata/flechette';
import type { DataType, Field } from '../../../codegen/types/data-type.js';

/** The Arrow field that Spark expects. It is always nullable, since we check nulls ourselves. */
export function arrowField({ name, type }: Field): arrow.Field {
  return arrow.field(name, arrowType(type));
}

export function arrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case 'null':
    case 'opaque':
      return arrow.nullType();
    case 'boolean':
      return arrow.bool();
    case 'string':
      return arrow.utf8();
    case 'binary':
      return arrow.binary();
    case 'byte':
      return arrow.int8();
    case 'short':
      return arrow.int16();
    case 'int':
      return arrow.int32();
    case 'long':
    case 'bigint':
      return arrow.int64();
    case 'float':
      return arrow.float32();
    case 'double':
      return arrow.float64();
    case 'decimal':
    case 'decimalString':
      return arrow.decimal128(type.precision, type.scale);
    case 'date':
      return arrow.dateDay();
    case 'timestamp':
      return arrow.timestamp(arrow.TimeUnit.MICROSECOND, 'UTC');
    case 'timestampNtz':
      return arrow.timestamp(arrow.TimeUnit.MICROSECOND);
    case 'array':
      return arrow.list(arrow.field('element', arrowType(type.element.type)));
    case 'map':
      return arrow.map(
        arrow.field('key', arrowType(type.key), false),
        arrow.field('value', arrowType(type.value.type)),
      );
    case 'struct':
      return arrow.struct(type.fields.map(arrowField));
  }
}
