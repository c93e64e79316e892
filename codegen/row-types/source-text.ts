/** Every column name and comment enters generated TypeScript through this module. */
import { unicodeEscape } from '../sql/escape.js';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
/** Besides ending lines, these can make source look other than it is. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function stringLiteral(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&').replace(INVISIBLE, unicodeEscape)}'`;
}

/** A key of an interface or an object literal, in which a plain `__proto__` would set the prototype. */
export function propertyKey(name: string): string {
  if (name === '__proto__') return `[${stringLiteral(name)}]`;
  // Older compilers know fewer letters than this Node does, but every one of them takes a string.
  return IDENTIFIER.test(name) && /^[ -\u052f]+$/.test(name) ? name : stringLiteral(name);
}

/** The lines of a doc comment. Its text can neither end it nor add a tag such as `@ts-ignore`. */
export function docComment(text: string | undefined): string[] {
  if (text === undefined || text.trim() === '') return [];
  const lines = text
    .trim()
    .split(LINE_BREAK)
    .map(line => line.replace(INVISIBLE, ' ').replaceAll('*/', '*\\/').replaceAll('@', '\\@'));
  if (lines.length === 1) return [`/** ${lines.join('')} */`];
  return ['/**', ...lines.map(line => ` * ${line}`.trimEnd()), ' */'];
}
