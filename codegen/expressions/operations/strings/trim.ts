import { raw, sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { derived, quoted } from '../../primitives/build.js';
import { keepingHalves } from '../../primitives/halves.js';

/** What JavaScript trims. Spark's own `trim` removes only spaces. */
const WHITESPACE =
  ' \t\n\v\f\r\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a' +
  '\u2028\u2029\u202f\u205f\u3000\ufeff';

export function trimmed(side: 'BOTH' | 'LEADING' | 'TRAILING', value: Expression): Expression {
  return keepingHalves([value], (text: Expression) =>
    derived(sql`trim(${raw(side)} ${quoted(WHITESPACE)} FROM ${text})`, types.string, [text]),
  );
}
