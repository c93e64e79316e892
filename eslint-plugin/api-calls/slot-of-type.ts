import type ts from 'typescript';
import { types, type DataType, type Field, type Slot } from '../../codegen/types/data-type.js';
import type { TypedFile } from '../program/typed-file.js';
import {
  alternativesOf,
  dataPropertiesOf,
  isNullable,
  isVague,
  lineageOf,
  primitiveNameOf,
  typeArgumentsOf,
} from '../program/types.js';
import { sparkTypeOf } from './spark-type.js';

/** A budget of types that is divided among a type's parts, so that a recursive type comes to an end. */
const ALLOWANCE = 10_000;

/** The translator can only pass such a value through. */
const UNKNOWN: DataType = { kind: 'opaque', name: 'unknown' };

const ALIASES: Readonly<Record<string, DataType>> = {
  decimal: { kind: 'decimal', precision: 18, scale: 2 },
  float: types.float,
};

/** The Spark type that a column of this type would have. Every kind of number translates alike. */
export function slotOfType(
  type: ts.Type | undefined,
  file: TypedFile,
  allowance = ALLOWANCE,
): Slot {
  const { checker } = file;
  if (!type || isVague(type, checker)) return { type: UNKNOWN, nullable: true };
  const members = alternativesOf(type, checker);
  const found = members.map(member => dataTypeOf(member, file, allowance / members.length));
  return {
    type: found.length === 0 ? types.null : found.reduce(merge),
    nullable: isNullable(type, checker),
  };
}

function dataTypeOf(type: ts.Type, file: TypedFile, allowance: number): DataType {
  const { checker } = file;
  const primitive = primitiveNameOf(type);
  if (primitive === 'number') return ALIASES[sparkTypeOf(type, checker) ?? ''] ?? types.double;
  if (primitive) return types[primitive];
  const lineage = lineageOf(type, 'platform', file);
  if (lineage.includes('Date'))
    return sparkTypeOf(type, checker) === 'date' ? types.date : types.timestamp;
  if (lineage.includes('Uint8Array')) return types.binary;
  if (allowance < 1) return UNKNOWN;

  const slotOf = (part: ts.Type | undefined, among = 1): Slot =>
    slotOfType(part, file, allowance / (among + 1));
  const fields = (named: (readonly [string, ts.Type])[]): Field[] =>
    named.map(([name, part]) => ({ name, property: name, ...slotOf(part, named.length) }));

  const parts = typeArgumentsOf(type, checker);
  if (checker.isTupleType(type)) {
    return {
      ...types.struct(fields(parts.map((part, index) => [String(index), part]))),
      tuple: true,
    };
  }
  if (checker.isArrayLikeType(type)) return types.array(slotOf(type.getNumberIndexType()));
  if (lineage.includes('Map') || lineage.includes('ReadonlyMap')) {
    return types.map(slotOf(parts[0], 2).type, slotOf(parts[1], 2));
  }
  // A dictionary, such as the default `Row`, says nothing of its columns.
  if (type.getStringIndexType()) return UNKNOWN;
  return types.struct(
    fields(dataPropertiesOf(type).map(part => [part.name, checker.getTypeOfSymbol(part)])),
  );
}

/** A union of objects is a struct with the fields of them all. */
function merge(a: DataType, b: DataType): DataType {
  if (a.kind !== 'struct' || b.kind !== 'struct') return a.kind === b.kind ? a : UNKNOWN;
  const fields = new Map([...a.fields, ...b.fields].map(field => [field.name, field]));
  return types.struct([...fields.values()].map(field => ({ ...field, nullable: true })));
}
