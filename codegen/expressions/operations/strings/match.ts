import type { CapturedRegExp } from '../../../analysis/captured.js';
import { callSql, infix, sql } from '../../../sql/sql.js';
import { ALWAYS_NULL } from '../../ir/absence.js';
import type { Expression } from '../../ir/expression.js';
import { decline } from '../../ir/untranslatable.js';
import { partAbsence } from '../../primitives/absence.js';
import { caseSql, quoted } from '../../primitives/build.js';
import { predicate } from '../../primitives/predicate.js';
import { regExp, takes, text, type BuiltIns } from '../../primitives/signature.js';
import { javaPattern, matching } from '../regexp/java-pattern.js';
import { strings } from '../strings/split.js';

/** `text.match(regExp)`, without the array's `index` and `groups`. */
export function match(value: Expression, expression: CapturedRegExp): Expression {
  const pattern = javaPattern(expression);
  const isGlobal = expression.flags.includes('g');
  if (isGlobal && pattern.mayBeEmpty) decline('a global pattern that can match nothing');
  // Spark gives the empty string for a group that took no part.
  if (!isGlobal && pattern.groups.some(group => group.isOptional || group.repeats)) {
    decline('matching with an optional or repeated group');
  }
  const source = quoted(pattern.source);
  const matches = matching(pattern, [value], (subject: Expression) => {
    const groups = Array.from(
      { length: pattern.groups.length + 1 },
      (_, group) => sql`regexp_extract(${subject}, ${source}, ${group})`,
    );
    const found = isGlobal
      ? sql`regexp_extract_all(${subject}, ${source}, 0)`
      : callSql('array', groups);
    return {
      ...strings(caseSql([[infix`${subject} RLIKE ${source}`, found]]), []),
      nullable: true,
    };
  });
  return {
    ...matches,
    absence: partAbsence(value, { nullable: true, absence: ALWAYS_NULL }),
    minLength: isGlobal ? 1 : pattern.groups.length + 1,
  };
}

/** With the `g` flag, `test` and `exec` go on from where the previous row left off. */
function stateless(expression: CapturedRegExp): CapturedRegExp {
  return expression.flags.includes('g')
    ? decline('`test` or `exec` with the `g` flag')
    : expression;
}

export const regExpMethods: BuiltIns = {
  test: takes([regExp, text], (expression, value) => {
    const pattern = javaPattern(stateless(expression));
    return matching(pattern, [value], (subject: Expression) =>
      predicate(infix`${subject} RLIKE ${quoted(pattern.source)}`, [subject]),
    );
  }),
  exec: takes([regExp, text], (expression, value) => match(value, stateless(expression))),
};
