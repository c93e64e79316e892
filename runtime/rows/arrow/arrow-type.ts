import * as arrow from '@uwdata/flechette';
import type { DataType, Field, SimpleType } from '../../../codegen/types/data-type.js';

const SIMPLE_TYPES: Record<SimpleType['kind'] | 'opaque', arrow.DataType> = {
  null: arrow.nullType(),
  opaque: arrow.nullType(),
  boolean: arrow.bool(),
  string: arrow.utf8(),
  binary: arrow.binary(),
  byte: arrow.int8(),
  short: arrow.int16(),
  int: arrow.int32(),
  long: arrow.int64(),
  bigint: arrow.int64(),
  float: arrow.float32(),
  double: arrow.float64(),
  date: arrow.dateDay(),
  timestamp: arrow.timestamp(arrow.TimeUnit.MICROSECOND, 'UTC'),
  timestampNtz: arrow.timestamp(arrow.TimeUnit.MICROSECOND),
};

/** The Arrow field that Spark expects. It is always nullable, since we check nulls ourselves. */
export function arrowField({ name, type }: Field): arrow.Field {
  return arrow.field(name, arrowType(type));
}

export function arrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case 'decimal':
    case 'decimalString':
      return arrow.decimal128(type.precision, type.scale);
    case 'array':
      return arrow.list(arrow.field('element', arrowType(type.element.type)));
    case 'map':
      return arrow.map(
        arrow.field('key', arrowType(type.key), false),
        arrow.field('value', arrowType(type.value.type)),
      );
    case 'struct':
      return arrow.struct(type.fields.map(arrowField));
    default:
      return SIMPLE_TYPES[type.kind];
  }
}
