import { getOrInsert } from '../../../support/memoize.js';
import { decline } from '../../ir/untranslatable.js';
import { unitText } from '../../primitives/units.js';

/** A character's code, or the source of a class or of an escape such as `\d`. */
type Atom = number | string;

type Range = readonly [first: number, last: number];

/** One character of a pattern, as Java has to be told it. */
export interface CharacterSet {
  readonly source: string;
  /** Whether it can match a surrogate, or a character that is made of two. */
  readonly wide: boolean;
}

const SURROGATES: Range = [0xd800, 0xdfff];
const LAST_UNIT = 0xffff;
const LAST_CODE_POINT = 0x10ffff;

const cache = new Map<string, CharacterSet>();

/**
 * Spells out the characters that a class, an escape or a letter matches. This engine is asked about
 * each one, so `\s`, `\p{…}` and case folding mean what they mean here and not what Java thinks.
 */
export function characterSet(atom: Atom, flags: string): CharacterSet {
  return getOrInsert(cache, JSON.stringify([atom, flags]), () => spell(atom, flags));
}

function spell(atom: Atom, flags: string): CharacterSet {
  const isUnicode = flags.includes('u');
  const last = isUnicode ? LAST_CODE_POINT : LAST_UNIT;
  const inside = matchedBy(atom, flags, last);
  const outside = complement(inside, last);
  const wide = inside.some(range => overlaps(range, SURROGATES) || range[1] > LAST_UNIT);

  if (isUnicode || !wide) {
    const isNegated = isUnicode && outside.length < inside.length;
    return { source: isNegated ? write('^', outside) : write('', inside), wide };
  }
  // On a unit form, what a negated class leaves out is matched together with every stand-in.
  if (!outside.some(range => overlaps(range, SURROGATES)))
    return { source: write('^', outside), wide };
  const [only, ...others] = inside;
  if (!only || only[0] !== only[1] || others.length > 0) decline('a class with half a character');
  return { source: escape(unitText(String.fromCharCode(only[0])).codePointAt(0) ?? 0), wide };
}

function matchedBy(atom: Atom, flags: string, last: number): Range[] {
  if (typeof atom === 'number' && !flags.includes('i')) return [[atom, atom]];
  const source =
    typeof atom === 'string' ? atom : `[${String.fromCodePoint(atom).replace(/[\\\]^]/, '\\$&')}]`;
  const pattern = new RegExp(`^${source}$`, flags.replace(/[^isu]/g, ''));
  const includes = (code: number): boolean => pattern.test(String.fromCodePoint(code));
  const ranges: Range[] = [];
  for (let code = 0; code <= last; code++) {
    const first = code;
    while (code <= last && includes(code)) code++;
    if (code > first) ranges.push([first, code - 1]);
  }
  return ranges;
}

function complement(ranges: readonly Range[], last: number): Range[] {
  const starts = [0, ...ranges.map(range => range[1] + 1)];
  return starts
    .map((first, index): Range => [first, (ranges[index]?.[0] ?? last + 1) - 1])
    .filter(range => range[0] <= range[1]);
}

function overlaps(a: Range, b: Range): boolean {
  return a[0] <= b[1] && b[0] <= a[1];
}

function write(sign: '' | '^', ranges: readonly Range[]): string {
  const [only] = ranges;
  if (!only) return sign === '^' ? '(?s:.)' : '(?!)';
  if (sign === '' && ranges.length === 1 && only[0] === only[1]) return escape(only[0]);
  const members = ranges.map(([first, last]) =>
    first === last ? escape(first) : `${escape(first)}-${escape(last)}`,
  );
  return `[${sign}${members.join('')}]`;
}

function escape(code: number): string {
  const character = String.fromCodePoint(code);
  if (/[\w ,:;@%/="'<>!~#]/.test(character)) return character;
  return /[!-~]/.test(character) ? `\\${character}` : `\\x{${code.toString(16)}}`;
}
