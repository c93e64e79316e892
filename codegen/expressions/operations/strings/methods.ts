import type { Expression } from '../../ir/expression.js';
import { nullIfAnyNull } from '../../primitives/build.js';
import { keepingHalves } from '../../primitives/halves.js';
import { literal } from '../../primitives/scalar.js';
import {
  number,
  optionalText,
  overloads,
  position,
  regExp,
  separator,
  takes,
  takesMany,
  text,
  type BuiltIns,
} from '../../primitives/signature.js';
import { sliceArray } from '../indexing/pick.js';
import { shiftUnsigned } from '../numbers/bitwise.js';
import { toLowerCase, toUpperCase } from './case.js';
import { concatenate } from './concatenate.js';
import { characterAt, charAt, charCodeAt, sliceText, substr, substring } from './cut.js';
import { pad, repeat } from './grow.js';
import { match } from './match.js';
import { replaceMatches, replaceText } from './replace.js';
import { indexOfText, lastIndexOf, search } from './search.js';
import { splitAtMatches, splitText } from './split.js';
import { trimmed } from './trim.js';

function limited(parts: Expression, limit: Expression | undefined): Expression {
  return limit ? sliceArray(parts, undefined, shiftUnsigned(limit, literal(0))) : parts;
}

export const stringMethods: BuiltIns = {
  includes: takes([text, text, position], (value, sought, from) =>
    search('contains', from ? substring(value, from) : value, sought),
  ),
  startsWith: takes([text, text, position], (value, sought, from) =>
    search('startswith', from ? substring(value, from) : value, sought),
  ),
  endsWith: takes([text, text, position], (value, sought, end) =>
    search('endswith', end ? substring(value, undefined, end) : value, sought),
  ),
  indexOf: takes([text, text, position], indexOfText),
  lastIndexOf: takes([text, text], lastIndexOf),
  toUpperCase: takes([text], toUpperCase),
  toLowerCase: takes([text], toLowerCase),
  trim: takes([text], value => trimmed('BOTH', value)),
  trimStart: takes([text], value => trimmed('LEADING', value)),
  trimEnd: takes([text], value => trimmed('TRAILING', value)),
  slice: takes([text, position, position], sliceText),
  substring: takes([text, position, position], substring),
  substr: takes([text, position, position], substr),
  charAt: takes([text, number], charAt),
  charCodeAt: takes([text, number], charCodeAt),
  at: takes([text, number], characterAt),
  padStart: takes([text, number, optionalText], (value, length, fill) =>
    pad('lpad', value, length, fill),
  ),
  padEnd: takes([text, number, optionalText], (value, length, fill) =>
    pad('rpad', value, length, fill),
  ),
  repeat: takes([text, number], repeat),
  concat: takesMany(text, values =>
    keepingHalves([concatenate(values)], (joined: Expression) => nullIfAnyNull(values, joined)),
  ),
  replace: overloads(
    takes([text, text, text], (value, sought, by) => replaceText('first', value, sought, by)),
    takes([text, regExp, text], replaceMatches),
  ),
  replaceAll: overloads(
    takes([text, text, text], (value, sought, by) => replaceText('all', value, sought, by)),
    takes([text, regExp, text], (value, pattern, by) =>
      pattern.flags.includes('g') ? replaceMatches(value, pattern, by) : undefined,
    ),
  ),
  split: overloads(
    takes([text, separator, position], (value, by, limit) => limited(splitText(value, by), limit)),
    takes([text, regExp, position], (value, by, limit) =>
      limited(splitAtMatches(value, by), limit),
    ),
  ),
  match: takes([text, regExp], match),
  toString: takes([text], value => value),
  valueOf: takes([text], value => value),
};
