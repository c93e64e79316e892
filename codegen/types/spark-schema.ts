import { types, type DataType, type Field, type SimpleType } from './data-type.js';
import { propertiesFor, type Naming } from './naming.js';

/** A type as Spark's `DataType.json` writes it. */
export type SparkType =
  | string
  | SparkStruct
  | { readonly type: 'array'; readonly elementType: SparkType; readonly containsNull: boolean }
  | {
      readonly type: 'map';
      readonly keyType: SparkType;
      readonly valueType: SparkType;
      readonly valueContainsNull: boolean;
    }
  | { readonly type: 'udt'; readonly class?: string };

export interface SparkStruct {
  readonly type: 'struct';
  readonly fields: readonly {
    readonly name: string;
    readonly type: SparkType;
    readonly nullable: boolean;
    readonly metadata: {
      readonly comment?: string;
      /** The name in a file that has both `b` and `B`, where Spark needs another for one of them. */
      readonly 'typespark.storedName'?: string;
    };
  }[];
}

const SPARK_NAMES = {
  null: 'void',
  boolean: 'boolean',
  string: 'string',
  binary: 'binary',
  byte: 'byte',
  short: 'short',
  int: 'integer',
  long: 'long',
  bigint: 'long',
  float: 'float',
  double: 'double',
  date: 'date',
  timestamp: 'timestamp',
  timestampNtz: 'timestamp_ntz',
} as const satisfies Record<SimpleType['kind'], string>;

/** The fields of a schema that Spark reported. */
export function fromSparkSchema({ fields }: SparkStruct, naming: Naming): Field[] {
  const properties = propertiesFor(
    fields.map(field => field.metadata['typespark.storedName'] ?? field.name),
    naming,
  );
  return fields.map(({ name, type, nullable }, index) => ({
    name,
    property: properties[index] ?? name,
    type: fromSparkType(type, naming),
    nullable,
  }));
}

function fromSparkType(type: SparkType, naming: Naming): DataType {
  if (typeof type === 'string') return fromSparkName(type);
  switch (type.type) {
    case 'struct':
      return types.struct(fromSparkSchema(type, naming));
    case 'array':
      return types.array({
        type: fromSparkType(type.elementType, naming),
        nullable: type.containsNull,
      });
    case 'map':
      return types.map(fromSparkType(type.keyType, naming), {
        type: fromSparkType(type.valueType, naming),
        nullable: type.valueContainsNull,
      });
    case 'udt':
      return { kind: 'opaque', name: type.class ?? 'a user-defined type' };
  }
}

function fromSparkName(name: string): DataType {
  const decimal = /^decimal\((\d+),\s*(\d+)\)$/.exec(name);
  if (decimal) return { kind: 'decimal', precision: Number(decimal[1]), scale: Number(decimal[2]) };
  if (/^(var)?char\(/.test(name)) return types.string;
  const kinds = Object.keys(SPARK_NAMES) as SimpleType['kind'][];
  const kind = kinds.find(candidate => SPARK_NAMES[candidate] === name);
  return kind ? types[kind] : { kind: 'opaque', name };
}

/** These fields as a schema that PySpark's `StructType.fromJson` reads. */
export function toSparkSchema(fields: readonly Field[]): SparkStruct {
  return {
    type: 'struct',
    fields: fields.map(({ name, type, nullable }) => ({
      name,
      type: toSparkType(type),
      nullable,
      metadata: {},
    })),
  };
}

function toSparkType(type: DataType): SparkType {
  switch (type.kind) {
    case 'struct':
      return toSparkSchema(type.fields);
    case 'array':
      return {
        type: 'array',
        elementType: toSparkType(type.element.type),
        containsNull: type.element.nullable,
      };
    case 'map':
      return {
        type: 'map',
        keyType: toSparkType(type.key),
        valueType: toSparkType(type.value.type),
        valueContainsNull: type.value.nullable,
      };
    case 'decimal':
    case 'decimalString':
      return `decimal(${type.precision},${type.scale})`;
    case 'opaque':
      return type.name;
    default:
      return SPARK_NAMES[type.kind];
  }
}
