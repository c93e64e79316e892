import { namings } from '../types/naming.js';

/** What a generated module refers to, and so must not declare. */
const TAKEN = ['Date', 'Decimal', 'Float', 'Map', 'Schema', 'Uint8Array'];

export function isTypeName(name: string): boolean {
  return /^\p{Lu}[\p{L}\p{N}_]*$/u.test(name) && !TAKEN.includes(name);
}

/** A name for the rows of `order_items`: `OrderItems`. */
export function typeNameFor(label: string): string {
  const words = namings.snake_case.toProperty(label).replace(/[^\p{L}\p{N}]/gu, '');
  const name = words.replace(/^./u, first => first.toUpperCase());
  if (isTypeName(name)) return name;
  return TAKEN.includes(name) ? `${name}Row` : `Row${name}`;
}
