import type { ErrorSite } from '../../errors/typespark-error.js';
import { columnsOf, type Field, type NullMeaning } from '../../types/data-type.js';
import { findField } from '../../types/find-field.js';
import { looseName, withDistinctNames } from '../../types/naming.js';
import { commonNullMeaning, IncompleteSample, nullMeaningOf } from '../../types/sample.js';
import { MISSING } from '../ir/absence.js';
import type { Expression, ValueSlot } from '../ir/expression.js';
import type { Settings } from '../ir/operand.js';
import { decline } from '../ir/untranslatable.js';
import { withAbsence } from '../primitives/absence.js';
import { NULL } from '../primitives/build.js';
import { capturedExpression } from '../primitives/captured-expression.js';
import { arrayOf, fieldOf, structOf } from '../primitives/compose.js';
import { conditional, isNull, not } from '../primitives/logic.js';
import { isData, type Data, type Part, type Shape, type Value } from './value.js';

/** A value that has to be part of a row. */
export function toData(value: Value, settings: Settings): Data {
  if (isData(value)) return value;
  if (value.kind === 'constant') return capturedExpression(value.value, settings);
  return decline(
    value.kind === 'handle' ? 'a group or window as a value' : 'a function as a value',
  );
}

/** One SQL value for the whole of some data. */
export function toExpression(data: Data): Expression {
  if (data.kind === 'expression') return data;
  const fields = withDistinctNames(data.parts).map(part => {
    const { name, property, defined, isReordered } = part;
    const value = toExpression(part.value);
    const facts = { ...(defined && { isOptional: true }), ...(isReordered && { isReordered }) };
    return { name, property, value: (defined ?? isReordered) ? { ...value, ...facts } : value };
  });
  const whole = data.tuple
    ? arrayOf(fields.map(({ value }) => ({ value, spread: false })))
    : withOriginOf(data, structOf(fields));
  return data.present
    ? conditional(data.present, whole, withAbsence(NULL, data.absence ?? MISSING))
    : whole;
}

/** A struct whose type says where the keys of its shape came from. */
function withOriginOf(shape: Shape, struct: Expression): Expression {
  const { sample, label, parts } = shape;
  const { type } = struct;
  const columns = parts.filter(part => isColumnOf(shape, part)).map(part => part.property);
  const isRow = !sample && label !== undefined && columns.length === parts.length;
  if (isRow || type.kind !== 'struct') return struct;
  if (!sample) return { ...struct, type: { ...type, columns } };
  const nullMeans = Object.fromEntries(parts.map(part => [part.property, part.nullMeans]));
  const isPartial = sample === 'partial';
  return { ...struct, type: { ...type, columns, sample: { isPartial, nullMeans } } };
}

/** The same for a value inside a lambda, which must have no more keys than JavaScript gives it. */
export function toExactExpression(data: Data): Expression {
  requireFixedKeys(data);
  return toExpression(data);
}

/** Declines an object that a struct cannot stand for, since a struct has every key on every row. */
export function requireFixedKeys(data: Data): void {
  if (data.kind === 'expression') return;
  for (const { value, defined, isConditional } of data.parts) {
    if (defined && isConditional) decline('an object whose keys vary');
    requireFixedKeys(value);
  }
}

/** All the parts of a shape or a struct. Nothing else has any. */
export function toShape(value: Value): Shape | undefined {
  const shape = knownShape(value);
  if (shape?.sample === 'partial') throw new IncompleteSample();
  return shape;
}

/**
 * The parts that are known so far, for a caller that does not rely on there being no others. It
 * saves sampling every row of an object from Node.
 */
export function knownShape(value: Value): Shape | undefined {
  if (value.kind === 'shape') return value;
  if (value.kind !== 'expression' || value.type.kind !== 'struct') return undefined;
  const { type } = value;
  const columns = new Set(columnsOf(type));
  return {
    kind: 'shape',
    parts: type.fields.map((field: Field & ValueSlot) => {
      const { name, property, isReordered } = field;
      return {
        name,
        property,
        value: { ...fieldOf(value, field), column: { name, property } },
        isReordered,
        nullMeans: nullMeaningOf(type, property),
        fromColumn: columns.has(property),
      };
    }),
    tuple: type.tuple,
    inherited: type.inherited,
    sample: type.sample && (type.sample.isPartial ? 'partial' : 'complete'),
    present: value.nullable ? not(isNull(value)) : undefined,
    absence: value.absence,
    label: type.columns && !type.sample ? undefined : (value.column?.property ?? 'The object'),
  };
}

/** Whether a part is a column, which other spellings find too, and not a key that code made. */
export function isColumnOf({ label, sample, tuple }: Shape, part: Part | undefined): boolean {
  return part !== undefined && (part.fromColumn ?? (label !== undefined && !sample && !tuple));
}

/** The part that a property means, if there is one. */
export function findPart(shape: Shape, name: string, site?: ErrorSite): Part | undefined {
  return (
    shape.parts.find(({ property }) => property === name) ??
    findField(
      shape.parts.filter(part => isColumnOf(shape, part)),
      name,
      site,
    )
  );
}

/** A new property. One that only passes a column through keeps that column's name. */
export function partOf(property: string, value: Data, { naming }: Settings): Part {
  const column = value.kind === 'expression' ? value.column : undefined;
  const passesThrough = column && looseName(column.property) === looseName(property);
  return { name: passesThrough ? column.name : naming.toColumn(property), property, value };
}

/** What a null means in a property that is one of these parts on each row, or is absent. */
export function nullMeaningAmong(parts: readonly (Part | undefined)[]): NullMeaning | undefined {
  return commonNullMeaning(
    parts.map(part => {
      if (!part) return { nullable: false };
      const { value, nullMeans } = part;
      return { nullable: value.kind === 'shape' ? !!value.present : value.nullable, nullMeans };
    }),
  );
}

export function tupleShape(items: readonly Data[]): Shape {
  const parts = items.map((value, index) => ({
    name: `_${index + 1}`,
    property: `${index}`,
    value,
  }));
  return { kind: 'shape', parts, tuple: true };
}

/** An array of these items. An empty one has no parts to keep apart. */
export function listShape(items: readonly Data[]): Data {
  return items.length > 0 ? tupleShape(items) : arrayOf([]);
}

/** The same data with each of its expressions replaced. `name` says what to call that one. */
export function mapLeaves(
  data: Data,
  replace: (leaf: Expression, name: string) => Expression,
  name = 'value',
): Data {
  if (data.kind === 'expression') return replace(data, name);
  return {
    ...data,
    present: data.present && replace(data.present, 'present'),
    parts: data.parts.map(part => ({
      ...part,
      value: mapLeaves(part.value, replace, part.name),
      defined: part.defined && replace(part.defined, `has_${part.name}`),
    })),
  };
}

/** The expressions that some data is made of. */
export function leavesOf(data: Data): Expression[] {
  const leaves: Expression[] = [];
  mapLeaves(data, leaf => {
    leaves.push(leaf);
    return leaf;
  });
  return leaves;
}

/**
 * The same data with integers where a number is a DOUBLE only because it may be -0, as `id % 4` is.
 * Keys and stored values do not tell -0 from 0.
 */
export function withIntegers(data: Data): Data {
  return mapLeaves(data, leaf => (leaf.whole ? { ...leaf.whole, column: leaf.column } : leaf));
}
