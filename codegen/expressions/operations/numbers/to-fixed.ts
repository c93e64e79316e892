import { callSql, infix, raw, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { boundsOf, checkSafe, isWithin, SAFE, wholeOf } from '../../primitives/bounds.js';
import { caseSql, derived, quoted } from '../../primitives/build.js';
import { toDouble } from '../../primitives/convert.js';
import { doubleSql } from '../../primitives/literal-sql.js';
import { numberText } from './number-text.js';

/** Up to here a power of ten has at most 26 bits, which `roundsUp` relies on. */
const MOST_DIGITS = 11;

/** Multiplying by this splits a double into two halves of 26 bits, as Dekker showed. */
const SPLITTER = 2 ** 27 + 1;

/**
 * `number.toFixed(digits)`. JavaScript rounds the exact value of the double, so 1.005 gives "1.00".
 * Spark's `round` and `format_number` both round its shortest decimal form, and give "1.01".
 */
export function toFixed(value: Expression, digits: number): Expression | undefined {
  if (!Number.isInteger(digits) || digits < 0 || digits > MOST_DIGITS) return undefined;
  const text = (result: Sql): Expression => ({
    ...derived(result, types.string, [value]),
    narrow: true,
  });
  const zeros = quoted(digits > 0 ? `.${'0'.repeat(digits)}` : '');
  const whole = wholeOf(checkSafe(value));
  if (whole) return text(sql`concat(string(${whole}), ${zeros})`);

  const x = toDouble(value);
  const size = sql`abs(${x})`;
  const sign = sql`IF(${x} < 0, '-', '')`;
  const rounded = sql`concat(${sign}, ${roundedText(size, digits)})`;
  if (isWithin(boundsOf(x), SAFE)) return text(rounded);

  // From 2^53 on there is no fraction. A cast to DECIMAL would keep only the first 17 digits.
  const high = sql`floor(${size} / 4294967296D)`;
  const exact = infix`CAST(${high} AS DECIMAL(20, 0)) * 4294967296L + bigint(${size} % 4294967296D)`;
  return text(
    caseSql(
      [
        [infix`${size} < ${doubleSql(2 ** 53)}`, rounded],
        [infix`${size} < ${doubleSql(1e21)}`, sql`concat(${sign}, string(${exact}), ${zeros})`],
      ],
      numberText(x).sql,
    ),
  );
}

function roundedText(size: Sql, digits: number): Sql {
  const scale = 10 ** digits;
  const fraction = infix`${size} - floor(${size})`;
  const scaled = infix`${fraction} * ${doubleSql(scale)}`;
  const units = infix`floor(${scaled}) + IF(${roundsUp(fraction, scaled, scale)}, 1, 0)`;
  const limit = raw(`${scale}L`);
  const before = sql`string(floor(${size}) + ${units} DIV ${limit})`;
  if (digits === 0) return before;
  return callSql('concat', [
    before,
    quoted('.'),
    sql`lpad(string(${units} % ${limit}), ${digits}, '0')`,
  ]);
}

/** Where the product seems to end in exactly a half, the error of the multiplication decides. */
function roundsUp(fraction: Sql, scaled: Sql, scale: number): Sql {
  const spread = infix`${fraction} * ${doubleSql(SPLITTER)}`;
  const high = infix`${spread} - (${spread} - ${fraction})`;
  const factor = doubleSql(scale);
  const error = infix`(${high} * ${factor} - ${scaled}) + (${fraction} - ${high}) * ${factor}`;
  const rest = infix`${scaled} - floor(${scaled})`;
  return sql`IF(${rest} = 0.5D, ${error} >= 0, ${rest} > 0.5D)`;
}
