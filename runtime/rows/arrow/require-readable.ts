import { TypesparkError } from '../../../codegen/errors/typespark-error.js';
import type { DataType, Field } from '../../../codegen/types/data-type.js';

/** Refuses, before any job runs, columns whose type has no JavaScript value. */
export function requireReadable(fields: readonly Field[]): void {
  for (const { type, name } of fields) visit(type, name);
}

function visit(type: DataType, path: string): void {
  switch (type.kind) {
    case 'opaque':
      throw new TypesparkError(
        'UNSUPPORTED_TYPE',
        `The column \`${path}\` has the type ${type.name}, which has no JavaScript value. ` +
          'Leave it out with `select`, or cast it in `spark.sql`.',
      );
    case 'array':
      visit(type.element.type, `${path}[]`);
      break;
    case 'map':
      visit(type.key, `${path}.keys()`);
      visit(type.value.type, `${path}.values()`);
      break;
    case 'struct':
      for (const field of type.fields) visit(field.type, `${path}.${field.name}`);
  }
}
