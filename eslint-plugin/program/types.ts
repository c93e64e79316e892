import { provenanceOf, type Provenance } from './provenance.js';
import type { TypedFile } from './typed-file.js';
import ts from './typescript.cjs';

const ABSENT = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;
const VAGUE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;

const PRIMITIVES = [
  ['string', ts.TypeFlags.StringLike],
  ['number', ts.TypeFlags.NumberLike],
  ['bigint', ts.TypeFlags.BigIntLike],
  ['boolean', ts.TypeFlags.BooleanLike],
] as const;

export type PrimitiveName = (typeof PRIMITIVES)[number][0];

/** The members of a union that are not null or undefined. A type parameter is its constraint. */
export function alternativesOf(type: ts.Type, checker: ts.TypeChecker): ts.Type[] {
  return membersOf(type, checker).filter(member => !(member.flags & ABSENT));
}

export function isNullable(type: ts.Type, checker: ts.TypeChecker): boolean {
  return membersOf(type, checker).some(member => member.flags & ABSENT);
}

function membersOf(type: ts.Type, checker: ts.TypeChecker): ts.Type[] {
  const concrete = checker.getBaseConstraintOfType(type) ?? type;
  return concrete.isUnion() ? concrete.types : [concrete];
}

/** Whether the type leaves open what kind of value this is. */
export function isVague(type: ts.Type, checker: ts.TypeChecker): boolean {
  return membersOf(type, checker).some(
    member => member.flags & VAGUE && !(member.flags & ts.TypeFlags.StringLike),
  );
}

/** The kind of primitive that this is, also under a brand such as `string & { id: true }`. */
export function primitiveNameOf(type: ts.Type): PrimitiveName | undefined {
  const parts = type.isIntersection() ? type.types : [type];
  return PRIMITIVES.find(([, flag]) => parts.some(part => part.flags & flag))?.[0];
}

/** The names of a type and of all that it extends, among those that this owner declares. */
export function lineageOf(type: ts.Type, owner: Provenance, file: TypedFile): string[] {
  const seen = new Set([type]);
  for (const current of seen) for (const base of basesOf(current)) seen.add(base);
  return [...seen].flatMap(current => {
    const symbol = current.getSymbol();
    const isOwned = symbol?.declarations?.some(node => provenanceOf(node, file.program) === owner);
    return symbol && isOwned ? [symbol.name] : [];
  });
}

function basesOf(type: ts.Type): readonly ts.Type[] {
  if (type.isIntersection()) return type.types;
  return (isReference(type) ? type.target : type).getBaseTypes() ?? [];
}

function isReference(type: ts.Type): type is ts.TypeReference {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 &&
    ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0
  );
}

export function typeArgumentsOf(type: ts.Type, checker: ts.TypeChecker): readonly ts.Type[] {
  return isReference(type) ? checker.getTypeArguments(type) : [];
}

/** Whether every value of this type that is not null is an instance of one of this library's. */
export function isLibraryType(type: ts.Type, name: string, file: TypedFile): boolean {
  const alternatives = alternativesOf(type, file.checker);
  return (
    alternatives.length > 0 &&
    alternatives.every(alternative => lineageOf(alternative, 'typespark', file).includes(name))
  );
}

/** A property by name, also a private one such as `#total`. */
export function propertyOf(type: ts.Type, name: string): ts.Symbol | undefined {
  return name.startsWith('#')
    ? type.getProperties().find(property => property.name === name)
    : type.getProperty(name);
}

/** How to call a function of this type, which may also be null or undefined. */
export function signatureOf(type: ts.Type, checker: ts.TypeChecker): ts.Signature | undefined {
  return alternativesOf(type, checker).flatMap(member => member.getCallSignatures())[0];
}

export function methodsOf(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Method);
}

/** The properties that hold data, as opposed to methods and accessors. */
export function dataPropertiesOf(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter(({ flags }) => flags & ts.SymbolFlags.Property);
}
