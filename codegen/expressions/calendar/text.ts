/** `dates.format` and `dates.parse` in JavaScript. */
import { memoize } from '../../support/memoize.js';
import type { DateField, Pattern, Token } from './pattern.js';
import { abbreviated, DAY_NAMES, MONTH_NAMES, parsingPatternOf, patternOf } from './pattern.js';
import { dayAt, fromWall, toWall } from './zones.js';

const MINUTE = 60_000;

export function format(date: Date, pattern: string, zone = 'UTC'): string {
  const wall = toWall(date, zone);
  const offset = wall.getTime() - date.getTime();
  return patternOf(pattern)
    .parts.map(part => (typeof part === 'string' ? part : written(part, wall, offset)))
    .join('');
}

const padded = (value: number, width: number): string => String(value).padStart(width, '0');

function written({ field, letters }: Token, wall: Date, offset: number): string {
  const width = letters.length;
  const named = (names: readonly string[], index: number): string =>
    (width === 3 ? abbreviated(names) : names)[index] ?? '';
  switch (field) {
    case 'year': {
      const year = wall.getUTCFullYear();
      if (width === 2) return padded(Math.abs(year) % 100, 2);
      return year < 0 ? `-${padded(-year, 3)}` : padded(year, 4);
    }
    case 'month': {
      const index = wall.getUTCMonth();
      return width > 2 ? named(MONTH_NAMES, index) : padded(index + 1, width);
    }
    case 'day':
      return padded(wall.getUTCDate(), width);
    case 'weekday':
      return named(DAY_NAMES, wall.getUTCDay());
    case 'hour':
      return padded(wall.getUTCHours(), width);
    case 'hour12':
      return padded(wall.getUTCHours() % 12 || 12, width);
    case 'halfDay':
      return wall.getUTCHours() < 12 ? 'AM' : 'PM';
    case 'minute':
      return padded(wall.getUTCMinutes(), width);
    case 'second':
      return padded(wall.getUTCSeconds(), width);
    case 'fraction':
      return padded(wall.getUTCMilliseconds(), 3).padEnd(width, '0');
    case 'offset': {
      if (letters === 'XXX' && offset === 0) return 'Z';
      const minutes = Math.floor(Math.abs(offset) / MINUTE);
      const digits = [Math.floor(minutes / 60), minutes % 60].map(part => padded(part, 2));
      return (offset < 0 ? '-' : '+') + digits.join(letters === 'XXX' ? ':' : '');
    }
  }
}

const matcherOf = memoize(({ regExp }: Pattern) => new RegExp(`^(?:${regExp})$`));

export function parse(text: string, pattern: string, zone = 'UTC'): Date | null {
  const parsed = parsingPatternOf(pattern);
  const match = matcherOf(parsed).exec(text);
  if (!match) return null;
  const values: Partial<Record<DateField, number>> = Object.fromEntries(
    parsed.tokens.map((token, index) => [token.field, read(token, match[index + 1] ?? '')]),
  );
  const { year = 0, month = 1, day = 1, hour12 = 0, halfDay = 0, offset } = values;
  const { hour = (hour12 % 12) + halfDay, minute = 0, second = 0, fraction = 0 } = values;
  const midnight = dayAt(year, month - 1, day);
  if (new Date(midnight).getUTCDate() !== day) return null;
  const wall = midnight + ((hour * 60 + minute) * 60 + second) * 1000 + fraction;
  return offset === undefined ? fromWall(wall, zone) : new Date(wall - offset);
}

function read({ field, letters }: Token, text: string): number {
  if (letters === 'yy') return 2000 + Number(text);
  if (letters.startsWith('MMM')) {
    const start = text.slice(0, 3).toLowerCase();
    return MONTH_NAMES.findIndex(name => name.toLowerCase().startsWith(start)) + 1;
  }
  if (field === 'halfDay') return text.toLowerCase() === 'pm' ? 12 : 0;
  if (field === 'fraction') return Number(text.slice(0, 3));
  if (field !== 'offset') return Number(text);
  if (text === 'Z') return 0;
  const size = (Number(text.slice(1, 3)) * 60 + Number(text.slice(-2))) * MINUTE;
  return text.startsWith('-') ? -size : size;
}
