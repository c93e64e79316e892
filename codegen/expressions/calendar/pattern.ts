/** Patterns such as `dd/MM/yyyy`. JavaScript and SQL both work from what is parsed here. */
import { TypesparkError } from '../../errors/typespark-error.js';
import { unicodeEscape } from '../../sql/escape.js';
import { memoize } from '../../support/memoize.js';

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The letter that stands for each field. */
const FIELDS = {
  y: 'year',
  M: 'month',
  d: 'day',
  E: 'weekday',
  H: 'hour',
  h: 'hour12',
  a: 'halfDay',
  m: 'minute',
  s: 'second',
  S: 'fraction',
  X: 'offset',
  Z: 'offset',
} as const;

export type DateField = (typeof FIELDS)[keyof typeof FIELDS];

/** A run of one letter. */
export interface Token {
  readonly field: DateField;
  readonly letters: string;
}

export interface Pattern {
  /** Its tokens, and the text between them. */
  readonly parts: readonly (Token | string)[];
  readonly tokens: readonly Token[];
  /** With a group for each token and no anchors. It means the same to JavaScript and to Java. */
  readonly regExp: string;
}

export const abbreviated = (names: readonly string[]): string[] =>
  names.map(name => name.slice(0, 3));

const inAnyCase = (names: readonly string[]): string =>
  names
    .map(name => name.replace(/./g, letter => `[${letter.toUpperCase()}${letter.toLowerCase()}]`))
    .join('|');

/** Every token, with the text that it reads. */
const TOKENS: Readonly<Record<string, string>> = {
  yyyy: '(?!0000)[0-9]{4}',
  yy: '[0-9]{2}',
  M: '1[0-2]|0?[1-9]',
  MM: '1[0-2]|0[1-9]',
  MMM: inAnyCase(abbreviated(MONTH_NAMES)),
  MMMM: inAnyCase(MONTH_NAMES),
  d: '3[01]|[12][0-9]|0?[1-9]',
  dd: '3[01]|[12][0-9]|0[1-9]',
  EEE: inAnyCase(abbreviated(DAY_NAMES)),
  EEEE: inAnyCase(DAY_NAMES),
  H: '2[0-3]|[01]?[0-9]',
  HH: '2[0-3]|[01][0-9]',
  h: '1[0-2]|0?[1-9]',
  hh: '1[0-2]|0[1-9]',
  a: inAnyCase(['AM', 'PM']),
  m: '[0-5]?[0-9]',
  mm: '[0-5][0-9]',
  s: '[0-5]?[0-9]',
  ss: '[0-5][0-9]',
  SSS: '[0-9]{3}',
  SSSSSS: '[0-9]{6}',
  SSSSSSSSS: '[0-9]{9}',
  XXX: 'Z|[-+](?:[01][0-9]|2[0-3]):[0-5][0-9]',
  Z: '[-+](?:[01][0-9]|2[0-3])[0-5][0-9]',
};

export const patternOf = memoize((pattern: string): Pattern => {
  const pieces = pattern.match(/''|'(?:[^']|'')*'|([A-Za-z])\1*|[^A-Za-z']+|'/g) ?? [];
  const parts = pieces.map(piece => partOf(piece, pattern));
  const regExp = parts.map(part =>
    typeof part === 'string'
      ? part.replace(/\W/g, unicodeEscape)
      : `(${TOKENS[part.letters] ?? ''})`,
  );
  return { parts, tokens: parts.filter(part => typeof part !== 'string'), regExp: regExp.join('') };
});

/** A pattern that says enough, and nothing twice, for a text to name one instant. */
export const parsingPatternOf = memoize((text: string): Pattern => {
  const pattern = patternOf(text);
  const fields = pattern.tokens.map(({ field }) => field);
  const has = (field: DateField): boolean => fields.includes(field);
  if (!has('year')) refuse(text, 'has no year. Add `yyyy`, and join the year to the text');
  if (has('day') && !has('month')) refuse(text, 'has a day but no month. `MM` is the month');
  if (has('minute') && !has('hour') && !has('hour12')) {
    refuse(text, 'has minutes but no hour. `mm` is the minute, and `MM` the month');
  }
  if (has('hour12') !== has('halfDay')) refuse(text, 'needs both `h` and `a`, or else `H`');
  if (new Set(fields).size < fields.length || (has('hour') && has('hour12'))) {
    refuse(text, 'has a field twice');
  }
  return pattern;
});

function partOf(piece: string, pattern: string): Token | string {
  if (piece === "'") refuse(pattern, 'has a quote that is not closed');
  if (piece === "''") return "'";
  if (piece.startsWith("'")) return piece.slice(1, -1).replaceAll("''", "'");
  if (!/^[A-Za-z]/.test(piece)) return piece;
  if (Object.hasOwn(TOKENS, piece)) {
    return { field: FIELDS[piece.charAt(0) as keyof typeof FIELDS], letters: piece };
  }
  const known = Object.keys(TOKENS).join(', ');
  return refuse(pattern, `has \`${piece}\`. Use ${known}, and put other letters in single quotes`);
}

function refuse(pattern: string, problem: string): never {
  throw new TypesparkError(
    'INVALID_ARGUMENT',
    `The date pattern ${JSON.stringify(pattern)} ${problem}.`,
  );
}
