import { isDate, isMap, isUint8Array } from 'node:util/types';
import { jsTypeOf, types, type DataType, type Slot } from '../../../codegen/types/data-type.js';
import { eachElement, eachEntry, isRecord } from './check-value.js';
import { propertyStep, TypeMismatch } from './type-mismatch.js';

/** Deeper than any real row, so a value that gets here contains itself. */
const DEEPEST = 40;

type Kind =
  | 'null'
  | 'boolean'
  | 'string'
  | 'long'
  | 'double'
  | 'bigint'
  | 'timestamp'
  | 'binary'
  | 'array'
  | 'map'
  | 'struct';

/** The narrowest type that holds every value it has been shown. It only ever widens. */
export class InferredType {
  #kind: Kind = 'null';
  #sawNull = false;
  /** How many values were not null. A property that was seen fewer times was sometimes missing. */
  #count = 0;
  #key: InferredType | undefined;
  #element: InferredType | undefined;
  readonly #members = new Map<string, InferredType>();
  readonly #depth: number;

  constructor(depth = 0) {
    this.#depth = depth;
  }

  /** Widens the type to hold this value. Throws a `TypeMismatch` if no Spark type could. */
  readonly add = (value: unknown): void => {
    if (value === null || value === undefined) {
      this.#sawNull = true;
      return;
    }
    const kind = kindOf(value);
    if (kind !== this.#kind) this.#widen(kind, value);
    this.#count++;
    if (kind === 'struct') this.#addMembers(value as Record<string, unknown>);
    else if (kind === 'array') eachElement(value as unknown[], this.#elements.add);
    else if (kind === 'map') {
      eachEntry(value as Map<unknown, unknown>, this.#keys.add, this.#elements.add);
    }
  };

  /** The type so far. Struct fields are in order of first sight, and named as their properties. */
  get slot(): Slot {
    return { type: this.#type, nullable: this.#sawNull || this.#kind === 'null' };
  }

  get #type(): DataType {
    switch (this.#kind) {
      case 'array':
        return types.array(this.#elements.slot);
      case 'map':
        return types.map(this.#keys.#type, this.#elements.slot);
      case 'struct': {
        const fields = [...this.#members].map(([property, member]) => ({
          name: property,
          property,
          type: member.#type,
          nullable: member.#count < this.#count,
        }));
        return { ...types.struct(fields), columns: [] };
      }
      default:
        return types[this.#kind];
    }
  }

  get #keys(): InferredType {
    return (this.#key ??= new InferredType(this.#depth + 1));
  }

  get #elements(): InferredType {
    return (this.#element ??= new InferredType(this.#depth + 1));
  }

  #widen(kind: Kind, value: unknown): void {
    if (this.#depth > DEEPEST) {
      throw new TypeMismatch(value, `no cycle, and at most ${DEEPEST} levels of nesting`);
    }
    if (this.#kind === 'null' || (this.#kind === 'long' && kind === 'double')) this.#kind = kind;
    else if (this.#kind !== 'double' || kind !== 'long') {
      throw new TypeMismatch(value, `another ${jsTypeOf(this.#type)}, like the values before it`);
    }
  }

  #addMembers(record: Record<string, unknown>): void {
    for (const property of Object.keys(record)) {
      let member = this.#members.get(property);
      if (!member) this.#members.set(property, (member = new InferredType(this.#depth + 1)));
      try {
        member.add(record[property]);
      } catch (error) {
        throw TypeMismatch.inside(error, propertyStep(property));
      }
    }
  }
}

function kindOf(value: unknown): Kind {
  if (typeof value === 'number') {
    return Number.isSafeInteger(value) && !Object.is(value, -0) ? 'long' : 'double';
  }
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'bigint';
  if (value instanceof Date) return 'timestamp';
  if (Array.isArray(value)) return 'array';
  if (isRecord(value)) return 'struct';
  // These also recognise values from another realm, such as a test runner's sandbox.
  if (isDate(value)) return 'timestamp';
  if (isUint8Array(value)) return 'binary';
  if (isMap(value)) return 'map';
  throw new TypeMismatch(
    value,
    'a string, number, bigint, boolean, Date, Uint8Array, array, Map or plain object',
  );
}
