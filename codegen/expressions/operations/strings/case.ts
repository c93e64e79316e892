import { sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { argumentsOf, caseSql, derived, quoted } from '../../primitives/build.js';
import { withHalves } from '../../primitives/halves.js';
import { changeUnitCase } from '../../primitives/units.js';

type Change = (text: Sql) => Sql;

const CASED = String.raw`[\p{IsLowercase}\p{IsUppercase}\p{Lt}]`;
const IGNORED = String.raw`[\p{Mn}\p{Me}\p{Cf}\p{Lm}\p{Sk}'.:·‘’\u0387]`;
const FINAL_SIGMA = `(${CASED}${IGNORED}*)Σ(?!${IGNORED}*+${CASED})`;

const upper: Change = text => sql`upper(${text})`;

/** Java chooses between σ and ς by whole words, and JavaScript by the nearest letters. */
const lowerGreek: Change = text =>
  sql`lower(replace(regexp_replace(${text}, ${quoted(FINAL_SIGMA)}, '$1ς'), 'Σ', 'σ'))`;

const lower: Change = text => {
  // Spark drops the inner call of `lower(upper(text))`, though `ß` comes back from it as `ss`.
  const kept = argumentsOf('upper', text) ? sql`concat(${text}, '')` : text;
  return caseSql([[sql`contains(${text}, 'Σ')`, lowerGreek(text)]], sql`lower(${kept})`);
};

function changeCase(value: Expression, plain: Change, wide: Change): Expression {
  const changed = withHalves(
    [value],
    (text: Expression) => derived(plain(text.sql), types.string, [text]),
    (units: Expression) => derived(changeUnitCase(units.sql, wide), types.string, [units]),
  );
  return { ...changed, narrow: value.narrow };
}

export function toUpperCase(value: Expression): Expression {
  return changeCase(value, upper, upper);
}

export function toLowerCase(value: Expression): Expression {
  return changeCase(value, lower, lowerGreek);
}
