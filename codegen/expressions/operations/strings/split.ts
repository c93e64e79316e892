import type { CapturedRegExp } from '../../../analysis/captured.js';
import { infix, sql, type Sql } from '../../../sql/sql.js';
import { types } from '../../../types/data-type.js';
import type { Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import { caseSql, derived, quoted } from '../../primitives/build.js';
import { byPosition, withHalves } from '../../primitives/halves.js';
import { knownText } from '../../primitives/scalar.js';
import { javaPattern, matching } from '../regexp/java-pattern.js';

const SPECIAL = String.raw`[\\^$.|?*+()\[\]{}]`;

export function strings(list: Sql, operands: readonly Expression[]): Expression {
  return derived(list, types.array({ type: types.string, nullable: false }), operands);
}

/** `text.split(separator)`. Spark reads the separator as a regular expression. */
export function splitText(value: Expression, by: Expression): Expression {
  const run = knownText(by) ? withHalves : byPosition;
  const pieces = run([value, by], (text: Expression, separator: Expression) => {
    const known = knownText(separator);
    const characters = sql`regexp_extract_all(${text}, '(?s).', 0)`;
    if (known === '') return strings(characters, [text]);
    if (known !== undefined) {
      const escaped = known.replace(new RegExp(SPECIAL, 'g'), '\\$&');
      return strings(sql`split(${text}, ${quoted(escaped)})`, [text]);
    }
    const escaped = sql`regexp_replace(${separator}, ${quoted(SPECIAL)}, ${quoted('\\\\$0')})`;
    const parts = caseSql(
      [[infix`${separator} = ''`, characters]],
      sql`split(${text}, ${escaped})`,
    );
    return strings(parts, [text, separator]);
  });
  return knownText(by) ? { ...pieces, minLength: 1 } : pieces;
}

/** `text.split(regExp)`. */
export function splitAtMatches(value: Expression, regExp: CapturedRegExp): Expression {
  const pattern = javaPattern(regExp);
  if (pattern.mayBeEmpty) decline('splitting at a pattern that can match nothing');
  if (pattern.groups.length > 0) decline('splitting at a pattern with groups');
  const pieces = matching(pattern, [value], (text: Expression) =>
    strings(sql`split(${text}, ${quoted(pattern.source)})`, [text]),
  );
  return { ...pieces, minLength: 1 };
}
