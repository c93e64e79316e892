import { sqlIdentifier } from '../../sql/escape.js';
import { callSql, lambdaSql, raw, type Sql } from '../../sql/sql.js';
import type { DataType, Field, Slot, StructType } from '../../types/data-type.js';
import { expression, type Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { nullIfAnyNull, quoted } from './build.js';

/** Gives the SQL of a value in another type, or its own `sql` when nothing needs to change. */
type Change = (value: Expression, to: DataType) => Sql;

export function fieldSql(struct: Sql, { name }: Field): Sql {
  return { parts: [struct, `.${sqlIdentifier(name)}`], loose: false };
}

export function structSql(fields: readonly { name: string; value: Sql }[]): Sql {
  if (fields.length === 0) return raw('struct()');
  return callSql(
    'named_struct',
    fields.flatMap(({ name, value }) => [quoted(name), value]),
  );
}

/**
 * Applies a change to each scalar inside arrays, maps and structs, which take the shape of `to`.
 * A part in which nothing changes is left as it is.
 */
export function mapScalars(value: Expression, to: DataType, change: Change): Sql {
  const from = value.type;

  const each = (name: string, container: Sql, slot: Slot, target: DataType): Sql => {
    const changed: Sql[] = [];
    const lambda = lambdaSql(name === 'transform' ? 1 : 2, (first, second = first) => {
      const item = name === 'transform_keys' ? first : second;
      const part = { ...expression(item, slot.type, slot.nullable), origin: columnNameOf(value) };
      const body = mapScalars(part, target, change);
      if (body !== item) changed.push(body);
      return body;
    });
    return changed.length > 0 ? callSql(name, [container, lambda]) : container;
  };

  if (from.kind === 'array' && to.kind === 'array') {
    return each('transform', value.sql, from.element, to.element.type);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const keyed = each('transform_keys', value.sql, { type: from.key, nullable: false }, to.key);
    return each('transform_values', keyed, from.value, to.value.type);
  }
  if (from.kind === 'struct' && to.kind === 'struct') return rebuildStruct(value, from, to, change);
  return change(value, to);
}

function rebuildStruct(value: Expression, from: StructType, to: StructType, change: Change): Sql {
  const fields = to.fields.map(({ name, property, type }, index) => {
    const source =
      from.fields.find(field => field.property === property) ??
      decline('objects with different properties');
    const read = fieldSql(value.sql, source);
    const part = expression(read, source.type, source.nullable || value.nullable);
    const rebuilt = mapScalars({ ...part, origin: source.name }, type, change);
    const same = rebuilt === read && source.name === name && from.fields[index] === source;
    return { name, value: rebuilt, same };
  });
  if (fields.length === from.fields.length && fields.every(field => field.same)) return value.sql;
  return nullIfAnyNull([value], expression(structSql(fields), to, false)).sql;
}

/** The column or field that a value was read from. */
export function columnNameOf(value: Expression): string | undefined {
  return value.column?.name ?? value.origin;
}
