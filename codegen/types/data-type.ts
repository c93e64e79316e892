/**
 * A Spark type together with how JavaScript sees it. The two differ only where one Spark type has
 * two readings: BIGINT is `long` or `bigint`, and DECIMAL is `decimal` or `decimalString`.
 */
export type DataType = (
  SimpleType | DecimalType | ArrayType | MapType | StructType | OpaqueType
) & {
  /** Set when a result from Node took a column's type because their first rows were equal. */
  readonly isAssumed?: true;
};

export interface SimpleType {
  readonly kind:
    | 'null'
    | 'boolean'
    | 'string'
    | 'binary'
    | 'byte'
    | 'short'
    | 'int'
    | 'long'
    | 'bigint'
    | 'float'
    | 'double'
    | 'date'
    | 'timestamp'
    | 'timestampNtz';
  /** Set on a `binary` whose values a function gave as `Buffer`s. */
  readonly isBuffer?: true;
  /** Set on a `string` of a database, which would answer `<` by its own rules if it were asked. */
  readonly isCollated?: true;
}

export interface DecimalType {
  readonly kind: 'decimal' | 'decimalString';
  readonly precision: number;
  readonly scale: number;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Slot;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: Slot;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
  /** Set when JavaScript sees an array, as for `[o.id, o.name]`, whose items differ in type. */
  readonly tuple?: true;
  /** Set when it was sampled from instances of a class: the getters and methods that it lacks. */
  readonly inherited?: readonly string[] | undefined;
  /** Set when code made it: the properties that are columns. Any other has only its own spelling. */
  readonly columns?: readonly string[] | undefined;
  /** Set when its fields are the keys that a function's results were seen to have. */
  readonly sample?: StructSample | undefined;
}

export interface StructSample {
  /** Whether some rows were not looked at, and so may have other keys. */
  readonly isPartial: boolean;
  /** For each property, what its null stands for, unless that is always a null in JavaScript. */
  readonly nullMeans: Readonly<Record<string, NullMeaning | undefined>>;
}

/** Spark has one null, for a key that an object lacks and for one whose value is null. */
export type NullMeaning = 'absent' | 'absentOrNull';

/** A Spark type with no JavaScript value, such as an interval. It can only pass through. */
export interface OpaqueType {
  readonly kind: 'opaque';
  readonly name: string;
}

/** A place that holds a value: a column, an element or an expression. */
export interface Slot {
  readonly type: DataType;
  readonly nullable: boolean;
}

/** A column, or a field of a struct. */
export interface Field extends Slot {
  /** Its name in Spark. */
  readonly name: string;
  /** Its name on a JavaScript row. */
  readonly property: string;
  /** Other names that the row answers to. Set only where rows are about to be made in JavaScript. */
  readonly aliases?: readonly string[] | undefined;
}

const simple = (kind: SimpleType['kind']): SimpleType => ({ kind });

export const types = {
  null: simple('null'),
  boolean: simple('boolean'),
  string: simple('string'),
  binary: simple('binary'),
  byte: simple('byte'),
  short: simple('short'),
  int: simple('int'),
  long: simple('long'),
  bigint: simple('bigint'),
  float: simple('float'),
  double: simple('double'),
  date: simple('date'),
  timestamp: simple('timestamp'),
  timestampNtz: simple('timestampNtz'),
  array: (element: Slot): ArrayType => ({
    kind: 'array',
    element: { type: element.type, nullable: element.nullable },
  }),
  map: (key: DataType, value: Slot): MapType => ({
    kind: 'map',
    key,
    value: { type: value.type, nullable: value.nullable },
  }),
  struct: (fields: readonly Field[]): StructType => ({ kind: 'struct', fields }),
} as const;

const JS_TYPES = {
  null: 'null',
  boolean: 'boolean',
  string: 'string',
  decimalString: 'string',
  binary: 'Uint8Array',
  byte: 'number',
  short: 'number',
  int: 'number',
  long: 'number',
  float: 'number',
  double: 'number',
  decimal: 'number',
  bigint: 'bigint',
  date: 'Date',
  timestamp: 'Date',
  timestampNtz: 'Date',
  array: 'array',
  map: 'Map',
  struct: 'object',
  opaque: 'opaque',
} as const satisfies Record<DataType['kind'], string>;

export type JsType = (typeof JS_TYPES)[DataType['kind']];

/** What a value of this type is in JavaScript. */
export function jsTypeOf(type: DataType): JsType {
  return JS_TYPES[type.kind];
}

/** Whether JavaScript reads this type as a string, a number, a bigint or a boolean. */
export function isPrimitive(type: DataType): boolean {
  return ['boolean', 'string', 'number', 'bigint'].includes(jsTypeOf(type));
}

/** Whether this is the one type that JavaScript's values of its kind are given: DOUBLE for a number. */
export function isPlain({ kind }: DataType): boolean {
  return ['boolean', 'string', 'double', 'bigint', 'binary'].includes(kind);
}

/** Whether this is one of the integer types that JavaScript reads as a `number`. */
export function isInteger({ kind }: DataType): boolean {
  return kind === 'byte' || kind === 'short' || kind === 'int' || kind === 'long';
}

/** Every whole number of up to this many digits is a safe integer. */
const SAFE_DIGITS = 15;

/**
 * Whether this is a DECIMAL of whole numbers that may pass 2^53, as Parquet's uint64 is. Like a
 * BIGINT, it stays exact in SQL and is an error where a `number` would round it.
 */
export function isWideInteger(type: DataType): type is DecimalType & { readonly scale: 0 } {
  return type.kind === 'decimal' && type.scale === 0 && type.precision > SAFE_DIGITS;
}

/** The properties of a struct that are columns, which other spellings find too. */
export function columnsOf({ fields, tuple, columns }: StructType): readonly string[] {
  return columns ?? (tuple ? [] : fields.map(({ property }) => property));
}

/** Whether a type passes a test, or has a part that does, however deep. */
export function holdsType(type: DataType, test: (part: DataType) => boolean): boolean {
  if (test(type)) return true;
  if (type.kind === 'array') return holdsType(type.element.type, test);
  if (type.kind === 'map') return holdsType(type.key, test) || holdsType(type.value.type, test);
  return type.kind === 'struct' && type.fields.some(field => holdsType(field.type, test));
}

export function holdsKind(type: DataType, kind: DataType['kind']): boolean {
  return holdsType(type, part => part.kind === kind);
}
