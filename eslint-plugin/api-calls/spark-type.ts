import type ts from 'typescript';
import { isTypespark } from '../program/provenance.js';
import { alternativesOf } from '../program/types.js';

/** `'decimal'` for our `Decimal`, `'float'` for `Float` and `'date'` for `DateOnly`, under any alias. */
export function sparkTypeOf(type: ts.Type, checker: ts.TypeChecker): string | undefined {
  const brand = type.isIntersection() ? type.getProperty('__sparkType') : undefined;
  if (!brand?.declarations?.every(isTypespark)) return undefined;
  const [name] = alternativesOf(checker.getTypeOfSymbol(brand), checker);
  return name?.isStringLiteral() ? name.value : undefined;
}
