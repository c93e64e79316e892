import type { DataType } from '../../../codegen/types/data-type.js';
import type { Naming } from '../../../codegen/types/naming.js';
import { toSparkSchema } from '../../../codegen/types/spark-schema.js';
import type { NumberedField } from '../../rows/schema/with-column-names.js';

/**
 * A user's schema for the driver, which matches it to the real columns: Spark's JSON, in which each
 * field's metadata has its property and the spellings that count as an exact match.
 */
export function wantedSchema(fields: readonly NumberedField[], naming: Naming): object {
  return {
    type: 'struct',
    fields: fields.map(({ name, property, type, nullable, declaredAs }) => {
      const stated = name !== naming.toColumn(property);
      const spellings = stated ? [name, declaredAs ?? []].flat() : [property, name];
      return { name, type: wantedType(type, naming), nullable, metadata: { property, spellings } };
    }),
  };
}

function wantedType(type: DataType, naming: Naming): unknown {
  switch (type.kind) {
    case 'struct':
      return wantedSchema(type.fields, naming);
    case 'array':
      return {
        type: 'array',
        elementType: wantedType(type.element.type, naming),
        containsNull: type.element.nullable,
      };
    case 'map':
      return {
        type: 'map',
        keyType: wantedType(type.key, naming),
        valueType: wantedType(type.value.type, naming),
        valueContainsNull: type.value.nullable,
      };
    default:
      return toSparkSchema([{ name: '', property: '', type, nullable: true }]).fields[0]?.type;
  }
}
