import { compileFunction } from 'node:vm';
import { notCarried } from '../../../codegen/errors/not-carried.js';
import { memoize } from '../../../codegen/support/memoize.js';
import type { Field, StructType } from '../../../codegen/types/data-type.js';
import { nullMeaningOf } from '../../../codegen/types/sample.js';
import { aliasDescriptor } from '../../../codegen/types/spellings.js';
import type { ValueReader } from './vector.js';

type Factory = (...members: readonly ValueReader[]) => ValueReader;

/**
 * Reads objects with a property for each field. The code is generated because an object literal is
 * several times faster than assigning properties by name.
 */
export function objectReader(
  fields: readonly Field[],
  members: readonly ValueReader[],
): ValueReader {
  return factoryFor(fields)(...members);
}

/** Memoised on the array of fields, so that every batch of a result runs the same optimised code. */
const factoryFor = memoize((fields: readonly Field[]): Factory => {
  const entries = fields.map(({ property }, index) => `${key(property)}: read${index}(row)`);
  const parameters = fields.map((_, index) => `read${index}`);
  const make = compileFunction(`return row => ({ ${entries.join(', ')} });`, parameters);
  return withAliases(make as Factory, fields);
});

function withAliases(factory: Factory, fields: readonly Field[]): Factory {
  const descriptors = fields.flatMap(({ property, aliases = [] }) =>
    aliases.map(alias => {
      const describe = compileFunction(`return ${aliasDescriptor(alias, property)};`);
      return [alias, (describe as () => PropertyDescriptor)()] as const;
    }),
  );
  if (descriptors.length === 0) return factory;
  return (...members) => {
    const read = factory(...members);
    return row => {
      const object = read(row);
      for (const [alias, descriptor] of descriptors)
        Object.defineProperty(object, alias, descriptor);
      return object;
    };
  };
}

/** Leaves out each key whose null only says that the object from Node did not have it. */
export function withoutAbsentKeys(read: ValueReader, type: StructType): ValueReader {
  const optional = type.fields
    .map(field => field.property)
    .filter(property => nullMeaningOf(type, property) === 'absent');
  if (optional.length === 0) return read;
  return row => {
    const object = read(row) as Record<string, unknown>;
    for (const property of optional) {
      if (object[property] === null) Reflect.deleteProperty(object, property);
    }
    return object;
  };
}

/**
 * Makes it an error to read a getter or a method that the objects had as instances of a class.
 * Otherwise `${price}` would quietly give `[object Object]`.
 */
export function refusingInherited(read: ValueReader, { inherited = [] }: StructType): ValueReader {
  if (inherited.length === 0) return read;
  const prototype = {};
  for (const name of inherited) {
    Object.defineProperty(prototype, name, {
      get() {
        throw notCarried(name, 'an instance of a class');
      },
      set(this: object, value: unknown) {
        const ordinary = { value, configurable: true, enumerable: true, writable: true };
        Object.defineProperty(this, name, ordinary);
      },
    });
  }
  return row => Object.setPrototypeOf(read(row), prototype) as object;
}

/** Only as a computed key does `__proto__` make a property instead of setting the prototype. */
function key(property: string): string {
  const literal = JSON.stringify(property);
  return property === '__proto__' ? `[${literal}]` : literal;
}
