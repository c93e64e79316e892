import { infix, sql, type Sql } from '../../sql/sql.js';
import { isInteger, isWideInteger, jsTypeOf, types } from '../../types/data-type.js';
import { absenceOf, mayBeNullish } from '../ir/absence.js';
import type { Expression } from '../ir/expression.js';
import { asMissing } from '../primitives/absence.js';
import { boundedInt, mayBeNaN } from '../primitives/bounds.js';
import { allOf, derived, nullIfAnyNull } from '../primitives/build.js';
import { chooseBy } from '../primitives/coerce.js';
import { arrayOf, isTuple } from '../primitives/compose.js';
import { castSql, toDouble } from '../primitives/convert.js';
import { doubleSql } from '../primitives/literal-sql.js';
import { isNull, logical, not, truthy } from '../primitives/logic.js';
import { certain, nullIsFalse, predicate } from '../primitives/predicate.js';
import { knownNumber, literal } from '../primitives/scalar.js';
import {
  anything,
  array,
  date,
  number,
  optionalNumber,
  overloads,
  takes,
  takesMany,
  takesOne,
  text,
  unconvertedText,
  type BuiltIn,
  type BuiltIns,
} from '../primitives/signature.js';
import { hasEntry } from './collections/look-up.js';
import { capturedMembers } from './collections/lookup-methods.js';
import { copyOfDate, dateAt, localDate, utcTime } from './dates/construct.js';
import { mathFunctions } from './numbers/math.js';
import { toText } from './strings/concatenate.js';
import { parseLeadingFloat, parseLeadingInteger, toNumber } from './strings/parse-number.js';

type NumberTest = (value: Expression) => Sql;

const isNaNSql: NumberTest = value => (mayBeNaN(value) ? sql`isnan(${value})` : sql`false`);
const isFiniteSql: NumberTest = value => infix`abs(${value}) < ${doubleSql(Infinity)}`;
const isWholeSql: NumberTest = value => infix`${value} % 1 = 0`;
const isSafeSql: NumberTest = value =>
  allOf([isWholeSql(value), infix`abs(${value}) <= ${Number.MAX_SAFE_INTEGER}`]);

/** `Number.isNaN` and its like, which are false for anything but a number. */
const ofNumbers = (test: NumberTest): BuiltIn =>
  takesOne(anything, value => {
    if (jsTypeOf(value.type) !== 'number') return literal(false);
    // Rounding a BIGINT changes none of these answers.
    const double =
      isInteger(value.type) || isWideInteger(value.type) ? roundedToDouble(value) : toDouble(value);
    return test === isNaNSql ? certain(test(value)) : nullIsFalse(predicate(test(double), [value]));
  });

/** `isNaN` and `isFinite`, which convert their argument. */
const converting = (test: NumberTest): BuiltIn =>
  takesOne(anything, value => {
    const double = toDouble(toNumber(value));
    return nullIfAnyNull([double], derived(test(double), types.boolean, []));
  });

function roundedToDouble(value: Expression): Expression {
  return derived(castSql(value, types.double), types.double, [value]);
}

function numberOf(value: Expression): Expression {
  if (value.constant) return literal(Number(value.constant.value));
  const converted =
    value.type.kind === 'bigint' ? roundedToDouble(value) : toNumber(asMissing(value));
  // This is not made with `literal`, since a literal would take the type of a DECIMAL beside it.
  const zero = boundedInt(sql`0`, { min: 0, max: 0 }, []);
  return logical('??', converted, chooseBy(absenceOf(value).isUndefined, literal(NaN), zero));
}

const parseFloatCall = takesOne(text, parseLeadingFloat);
const parseIntCall = takes([text, optionalNumber], (value, radix) =>
  !radix || knownNumber(radix) === 10 ? parseLeadingInteger(value, !radix) : undefined,
);

export const globalFunctions: BuiltIns = {
  ...Object.fromEntries(
    Object.entries(mathFunctions).map(([name, call]) => [`Math.${name}`, call]),
  ),
  Number: takesOne(anything, numberOf),
  String: takesOne(anything, toText),
  Boolean: takesOne(anything, truthy),
  isNaN: converting(isNaNSql),
  isFinite: converting(isFiniteSql),
  parseFloat: parseFloatCall,
  parseInt: parseIntCall,
  'Number.isNaN': ofNumbers(isNaNSql),
  'Number.isFinite': ofNumbers(isFiniteSql),
  'Number.isInteger': ofNumbers(isWholeSql),
  'Number.isSafeInteger': ofNumbers(isSafeSql),
  'Number.parseFloat': parseFloatCall,
  'Number.parseInt': parseIntCall,
  'Date.UTC': takesMany(number, utcTime),
  'Array.from': overloads(
    takes([array], list => ({ ...list, isIterator: false })),
    takes([unconvertedText], value => arrayOf([{ value, spread: true }])),
  ),
  'Array.isArray': takesOne(anything, value =>
    value.type.kind === 'array' || isTuple(value) ? not(isNull(value)) : literal(false),
  ),
  'Object.hasOwn': takes([capturedMembers, anything], (members, key) =>
    hasEntry(members, toText(key)),
  ),
};

export const constructors: BuiltIns = {
  Date: overloads(
    takes([date], value => (mayBeNullish(value) ? dateAt(toNumber(value)) : copyOfDate(value))),
    takes([number], dateAt),
    takesMany(number, (fields, { timeZone }) => localDate(fields, timeZone)),
  ),
};
