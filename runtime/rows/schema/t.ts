import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import { types, type DataType, type DecimalType } from '../../../codegen/types/data-type.js';
import type { DateOnly } from './date-only.js';
import type { Decimal, Float } from './number-aliases.js';
import { Schema, type Infer } from './schema.js';
import { slotOfSchema } from './slot-of-schema.js';

const MOST_DIGITS = 38;

const of = <T>(type: DataType): Schema<T> => new Schema({ type, nullable: false });

function decimalType(kind: DecimalType['kind'], precision: number, scale: number): DecimalType {
  const whole = Number.isInteger(precision) && Number.isInteger(scale);
  if (!whole || precision < 1 || precision > MOST_DIGITS || scale < 0 || scale > precision) {
    throw new TypesparkError(
      'INVALID_ARGUMENT',
      `t.${kind}(${precision}, ${scale}) is not a Spark decimal. Give a precision from 1 to ` +
        `${MOST_DIGITS}, and a scale from 0 to the precision.`,
    );
  }
  return { kind, precision, scale };
}

/**
 * The building blocks of schemas. None allows `null` until you call `nullable()`.
 *
 * @example
 * const Order = t.object({ id: t.long, tags: t.array(t.string), note: t.string.nullable() });
 * const orders = spark.read.csv('orders.csv', { schema: Order });
 */
export const t = {
  /** STRING. */
  string: of<string>(types.string),
  /** BOOLEAN. */
  boolean: of<boolean>(types.boolean),
  /** TINYINT: a whole number of 8 bits. */
  byte: of<number>(types.byte),
  /** SMALLINT: a whole number of 16 bits. */
  short: of<number>(types.short),
  /** INT: a whole number of 32 bits. */
  int: of<number>(types.int),
  /** BIGINT as a `number`. A value beyond 2^53 is an error, never rounded. */
  long: of<number>(types.long),
  /** BIGINT as a `bigint`, exact in all 64 bits. */
  bigint: of<bigint>(types.bigint),
  /** DOUBLE. */
  double: of<number>(types.double),
  /** FLOAT. */
  float: of<Float>(types.float),
  /** DATE, as a `Date` at midnight UTC. */
  date: of<DateOnly>(types.date),
  /** TIMESTAMP. */
  timestamp: of<Date>(types.timestamp),
  /** TIMESTAMP_NTZ, a time with no zone, as a `Date` that shows it in UTC. */
  timestampNtz: of<Date>(types.timestampNtz),
  /** BINARY. */
  binary: of<Uint8Array>(types.binary),

  /**
   * DECIMAL as the nearest `number`.
   *
   * @example
   * t.decimal(10, 2); // up to 99999999.99
   */
  decimal: (precision: number, scale: number): Schema<Decimal> =>
    of(decimalType('decimal', precision, scale)),

  /**
   * DECIMAL as text, exact in every digit.
   *
   * @example
   * t.decimalString(38, 4); // '12.5000'
   */
  decimalString: (precision: number, scale: number): Schema<string> =>
    of(decimalType('decimalString', precision, scale)),

  /**
   * ARRAY.
   *
   * @example
   * t.array(t.string.nullable());
   */
  array: <T>(element: Schema<T>): Schema<T[]> =>
    of(types.array(slotOfSchema(element, 'The element of t.array'))),

  /**
   * MAP, as a `Map`. Its keys cannot be null.
   *
   * @example
   * t.map(t.string, t.double);
   */
  map: <K, V>(key: Schema<K>, value: Schema<V>): Schema<Map<K, V>> => {
    const { type, nullable } = slotOfSchema(key, 'The key of t.map');
    if (nullable) {
      throw new TypesparkError(
        'INVALID_ARGUMENT',
        'Spark has no null map keys. Remove `nullable()` from the key of t.map.',
      );
    }
    return of(types.map(type, slotOfSchema(value, 'The value of t.map')));
  },

  /**
   * A row, or a STRUCT inside one.
   *
   * @example
   * t.object({ id: t.long, address: t.object({ city: t.string }) });
   */
  object: <Shape extends Record<string, Schema<unknown>>>(
    shape: Shape,
  ): Schema<{ -readonly [Property in keyof Shape]: Infer<Shape[Property]> }> =>
    of(
      types.struct(
        Object.entries(shape).map(([property, schema]) => ({
          ...slotOfSchema(schema, `\`${property}\` in t.object`),
          name: property,
          property,
        })),
      ),
    ),
} as const;
