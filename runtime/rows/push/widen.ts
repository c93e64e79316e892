import { sqlIdentifier, sqlString } from '../../../codegen/sql/escape.js';
import { sqlType } from '../../../codegen/sql/sql-type.js';
import type { DataType, Field } from '../../../codegen/types/data-type.js';
import { spreadFields } from './row-encoder.js';

/** A select list that takes the rows of an early batch to the columns inferred in the end. */
export function widenRows(from: Field, to: Field): string[] {
  const [before, after] = [spreadFields(from), spreadFields(to)];
  const name = sqlIdentifier(to.name);
  if (after) {
    return members('', before ?? [], after, 0).map(
      ([field, value]) => `${value} AS ${sqlIdentifier(field.name)}`,
    );
  }
  const value =
    before && to.type.kind === 'struct'
      ? namedStruct(members('', before, to.type.fields, 0))
      : widen(name, from.type, to.type);
  return [`${value} AS ${name}`];
}

/**
 * SQL that takes a value from the type inferred for an early batch to the one inferred in the end.
 * CAST alone would not do, since it cannot add a field to a struct.
 */
function widen(value: string, from: DataType, to: DataType, depth = 0): string {
  if (sqlType(from) === sqlType(to)) return value;
  const each = (name: string, list: string, was: DataType, becomes: DataType): string =>
    `transform(${list}, ${name}${depth} -> ${widen(`${name}${depth}`, was, becomes, depth + 1)})`;

  if (from.kind === 'array' && to.kind === 'array') {
    return each('element', value, from.element.type, to.element.type);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const keys = each('key', `map_keys(${value})`, from.key, to.key);
    const values = each('entry', `map_values(${value})`, from.value.type, to.value.type);
    return `map_from_arrays(${keys}, ${values})`;
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const struct = namedStruct(members(`${value}.`, from.fields, to.fields, depth));
    return `CASE WHEN ${value} IS NOT NULL THEN ${struct} END`;
  }
  return `CAST(${value} AS ${sqlType(to)})`;
}

/** Each field with its value. Inference only ever adds fields at the end, so they match by position. */
function members(
  prefix: string,
  from: readonly Field[],
  to: readonly Field[],
  depth: number,
): [Field, string][] {
  return to.map((field, index) => {
    const before = from[index];
    const value = before
      ? widen(prefix + sqlIdentifier(before.name), before.type, field.type, depth)
      : `CAST(NULL AS ${sqlType(field.type)})`;
    return [field, value];
  });
}

function namedStruct(fields: readonly [Field, string][]): string {
  return `named_struct(${fields.map(([{ name }, value]) => `${sqlString(name)}, ${value}`).join(', ')})`;
}
