import { columnsOf, type DataType, type Field, type Slot } from './data-type.js';
import { looseName } from './naming.js';

type Named = Pick<Field, 'name' | 'property'>;

/**
 * The names that a program uses for properties. In SQL, `o.unitID` finds the column whose property is
 * `unitId`, so an object in JavaScript has to answer to that spelling too.
 */
export class Spellings {
  readonly #byLooseName = new Map<string, string[]>();

  constructor(names: Iterable<string>) {
    for (const name of new Set(names)) {
      if (name in Object.prototype) continue;
      const key = looseName(name);
      this.#byLooseName.set(key, [...(this.#byLooseName.get(key) ?? []), name]);
    }
  }

  /** For each field, the names other than its property by which `findField` finds it. */
  of(fields: readonly Named[]): string[][] {
    const properties = new Set(fields.map(({ property }) => property));
    const keys = fields.map(({ name }) => looseName(name));
    return fields.map(({ name }, index) => {
      const key = keys[index] ?? '';
      return (this.#byLooseName.get(key) ?? []).filter(
        spelling =>
          !properties.has(spelling) &&
          (spelling === name || keys.indexOf(key) === keys.lastIndexOf(key)),
      );
    });
  }

  /** The same fields with their `aliases`, at every depth. */
  addTo(fields: readonly Field[]): Field[] {
    const aliases = this.of(fields);
    return fields.map((field, index) => ({
      ...this.addWithin(field),
      aliases: aliases[index],
    }));
  }

  /** The same slot, with `aliases` on the fields of the structs that it holds. */
  addWithin<S extends Slot>(slot: S): S {
    return { ...slot, type: this.#addToType(slot.type) };
  }

  #addToType(type: DataType): DataType {
    switch (type.kind) {
      case 'array':
        return { ...type, element: this.addWithin(type.element) };
      case 'map':
        return { ...type, key: this.#addToType(type.key), value: this.addWithin(type.value) };
      case 'struct': {
        const columns = new Set(columnsOf(type));
        const fields = this.addTo(type.fields).map(field =>
          columns.has(field.property) ? field : { ...field, aliases: undefined },
        );
        return { ...type, fields };
      }
      default:
        return type;
    }
  }
}

/**
 * JavaScript for the descriptor of a second name for a property. The name is not enumerable, so
 * comparing, copying and serialising do not see it, and assigning to it makes an ordinary property.
 */
export function aliasDescriptor(alias: string, property: string): string {
  const ordinary = '{ value, enumerable: true, writable: true }';
  return (
    `{ configurable: true, get() { return this[${JSON.stringify(property)}]; }, ` +
    `set(value) { Object.defineProperty(this, ${JSON.stringify(alias)}, ${ordinary}); } }`
  );
}
