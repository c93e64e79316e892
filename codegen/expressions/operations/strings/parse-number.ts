import { infix, sql, type Sql } from '../../../sql/sql.js';
import { jsTypeOf, types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import { boundedInt } from '../../primitives/bounds.js';
import type { Branch } from '../../primitives/build.js';
import { call, caseSql, derived, NULL, nullIfAnyNull, quoted } from '../../primitives/build.js';
import { required } from '../../primitives/coerce.js';
import { asString } from '../../primitives/compare.js';
import { castSql, convert } from '../../primitives/convert.js';
import { throwSql } from '../../primitives/failure.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { timeOf } from '../../primitives/time.js';
import { trimmed } from '../strings/trim.js';

const DECIMAL = String.raw`[+-]?(?:Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)`;

const matches = (text: Sql, pattern: string): Sql =>
  infix`${text} RLIKE ${quoted(String.raw`^(?:${pattern})\z`)}`;
const prefix = (text: Sql, pattern: string): Sql =>
  sql`regexp_extract(${text}, ${quoted(`^${pattern}`)}, 0)`;
const parse = (text: Sql): Sql => sql`try_cast(${text} AS DOUBLE)`;
const orNaN = (number: Sql): Sql => sql`coalesce(${number}, ${doubleSql(NaN)})`;

/** Java reads hexadecimal of any length, once it has a binary exponent. */
const parseHex = (text: Sql): Sql => parse(sql`concat(${text}, 'p0')`);

/** `+value`. A missing value stays NULL. */
export function toNumber(value: Expression): Expression {
  return required(value, numberOrNull(value), Number);
}

function numberOrNull(value: Expression): Expression {
  switch (jsTypeOf(value.type)) {
    case 'number':
      return value;
    case 'null':
      return convert(NULL, types.double);
    case 'boolean':
      return boundedInt(castSql(value, types.int), { min: 0, max: 1 }, [value]);
    case 'Date':
      return timeOf(value);
    case 'string':
      return value.type.kind === 'string'
        ? parseNumber(value)
        : call('double', [value], types.double);
    default:
      return decline(`a ${jsTypeOf(value.type)} used as a number`);
  }
}

function parseNumber(value: Expression): Expression {
  const text = trimmed('BOTH', value).sql;
  const inBase = (base: number): Sql => parse(sql`conv(substring(${text}, 3), ${base}, 10)`);
  const branches: Branch[] = [
    [matches(text, DECIMAL), parse(text)],
    [infix`${text} = ''`, doubleSql(0)],
    [matches(text, String.raw`0[xX]\p{XDigit}+`), parseHex(text)],
    [matches(text, '0[bB]0*[01]{1,63}'), inBase(2)],
    [matches(text, '0[oO]0*[0-7]{1,21}'), inBase(8)],
    [matches(text, '0[bB][01]+|0[oO][0-7]+'), throwSql('Number() got more than 63 bits.')],
  ];
  return parsedFrom(value, caseSql(branches, doubleSql(NaN)));
}

/** `parseFloat(text)`. */
export function parseLeadingFloat(value: Expression): Expression {
  const number = parse(prefix(trimmed('LEADING', asString(value)).sql, DECIMAL));
  return parsedFrom(value, orNaN(number));
}

/** `parseInt(text)`, or `parseInt(text, 10)`, which does not take `0x` for hexadecimal. */
export function parseLeadingInteger(value: Expression, readsHex: boolean): Expression {
  const text = trimmed('LEADING', value).sql;
  const decimal = orNaN(parse(prefix(text, String.raw`[+-]?\d+`)));
  const hex = parseHex(prefix(text, String.raw`[+-]?0[xX]\p{XDigit}+`));
  const isHex = infix`${text} RLIKE '^[+-]?0[xX]'`;
  return parsedFrom(value, caseSql(readsHex ? [[isHex, orNaN(hex)]] : [], decimal));
}

function parsedFrom(text: Expression, number: Sql): Expression {
  return nullIfAnyNull([text], derived(number, types.double, []));
}
