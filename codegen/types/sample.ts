import type { DataType, NullMeaning, Slot, StructSample, StructType } from './data-type.js';
import { holdsType, types } from './data-type.js';
import { looseName } from './naming.js';

/**
 * Thrown where a query relies on an object having no other keys than its first rows showed. It never
 * reaches a user: the action starts again, and samples every row.
 */
export class IncompleteSample extends Error {
  constructor() {
    super('The keys of an object are known from its first rows only');
  }
}

/** What running a function shows of its results. */
export interface Sampled extends Slot {
  readonly matches: Matches;
}

/**
 * For the JSON of each path into a result, the positions of the originals that the value there
 * equalled whenever it was not null, the likeliest first.
 */
export type Matches = Readonly<Record<string, readonly number[]>>;

/** What a property of a result has in common with the originals of the same name. */
export function nameKey(property: string | undefined): string | undefined {
  return property && looseName(property);
}

/** The same findings, as a guess about rows that were not looked at. */
export function asGuess(sampled: Sampled): Sampled {
  const type = asPartial(sampled.type);
  const isOriginal = (sampled.matches['[]']?.length ?? 0) > 0;
  return { ...sampled, type: isOriginal ? { ...type, isAssumed: true } : type };
}

/** Whether a later row may not fit this type, or a part of it, as when it has another key. */
export function isPartial(type: DataType): boolean {
  const mayGrow = (part: DataType): boolean => part.kind === 'struct' && !!part.sample?.isPartial;
  return holdsType(type, part => part.isAssumed === true || mayGrow(part));
}

export function requireComplete(type: DataType): void {
  if (isPartial(type)) throw new IncompleteSample();
}

/** The same sampled type, as a guess about rows that were not looked at. */
export function asPartial(type: DataType): DataType {
  return withSample(type, { isPartial: true, nullMeans: {} });
}

/** The same type as if it had been stated, so that each of its objects has every key. */
export function withoutSample(type: DataType): DataType {
  return withSample(type, undefined);
}

function withSample(type: DataType, sample: StructSample | undefined): DataType {
  const inner = (part: DataType): DataType => withSample(part, sample);
  switch (type.kind) {
    case 'array':
      return types.array({ ...type.element, type: inner(type.element.type) });
    case 'map':
      return types.map(inner(type.key), { ...type.value, type: inner(type.value.type) });
    case 'struct':
      return {
        ...type,
        fields: type.fields.map(field => ({ ...field, type: inner(field.type) })),
        sample,
      };
    default:
      return type;
  }
}

export function nullMeaningOf({ sample }: StructType, property: string): NullMeaning | undefined {
  return sample && Object.hasOwn(sample.nullMeans, property)
    ? sample.nullMeans[property]
    : undefined;
}

/** One of the places that a property's value may come from. */
export interface Alternative {
  readonly nullable: boolean;
  readonly nullMeans?: NullMeaning | undefined;
}

/** What a null means in a property that is one of these on each row. */
export function commonNullMeaning(alternatives: readonly Alternative[]): NullMeaning | undefined {
  if (alternatives.every(({ nullMeans }) => !nullMeans)) return undefined;
  const isAbsent = ({ nullable, nullMeans }: Alternative): boolean =>
    !nullable || nullMeans === 'absent';
  return alternatives.every(isAbsent) ? 'absent' : 'absentOrNull';
}

/** What is known of an object that has one of two types, both with the same properties. */
export function commonSample(a: StructType, b: StructType): Pick<StructType, 'sample'> {
  if (!a.sample && !b.sample) return {};
  const meanings = a.fields.map(({ property }) => {
    const alternatives = [a, b].map(side => ({
      nullable: side.fields.some(field => field.property === property && field.nullable),
      nullMeans: nullMeaningOf(side, property),
    }));
    return [property, commonNullMeaning(alternatives)] as const;
  });
  const isPartial = [a, b].some(side => side.sample?.isPartial);
  return { sample: { isPartial, nullMeans: Object.fromEntries(meanings) } };
}
