/** `` expr`…` ``: SQL that the user wrote, with values of the lambda inside it. */
import type { TaggedTemplateExpression } from 'acorn';
import { libraryName } from '../../analysis/captured.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import { codeOf, withoutComments } from '../../sql/code-of.js';
import { render } from '../../sql/render.js';
import { sqlType } from '../../sql/sql-type.js';
import { callSql, lambdaSql, raw, sql, type Sql } from '../../sql/sql.js';
import { getOrInsert } from '../../support/memoize.js';
import { expression, type Expression } from '../ir/expression.js';
import { decline } from '../ir/untranslatable.js';
import { evaluate } from './evaluate.js';
import { toCaptured } from './from-captured.js';
import type { Frame, Scope } from './scope.js';
import { toData, toExpression } from './shape.js';

/** Code in Node repeats the declarations that it reads, and must find the same `rand()` in them. */
const drawn = new WeakMap<Frame, Map<TaggedTemplateExpression, Expression>>();

/** `struct(a)`, `arrays_zip(a)` and `(a, b)` name their fields after any columns that they are given. */
const NAMES_FIELDS = /(\bstruct|\barrays_zip|^|\W)\(/i;

/** The same value, whose field is named by its position, wherever the value came from. */
const unnamed = (value: Sql): Sql => sql`coalesce(${value})`;

export function evaluateTagged(node: TaggedTemplateExpression, scope: Scope): Expression {
  const { tag, quasi } = node;
  const callee = evaluate(tag, scope);
  if (callee.kind !== 'constant' || libraryName(callee.value) !== 'expr') {
    decline('a tagged template');
  }
  const { fn, translation } = scope.frame;
  const refuse = (problem: string): never => {
    throw new TypesparkError('INVALID_QUERY', `This \`expr\` ${problem}.`, { site: fn });
  };
  const texts = quasi.quasis.map(({ value, tail }) => {
    const text =
      value.cooked ?? refuse('has a backslash that JavaScript cannot read. Write `\\\\`');
    return (
      withoutComments(tail ? `${text}\n` : text) ??
      refuse(
        'has a value inside quotes or a comment. Leave the quotes out: a string brings its own',
      )
    );
  });
  const code = texts.map(codeOf).join('?');
  // A name in a subquery could hide the column that a value stands for.
  if (/\bselect\b/i.test(code)) refuse('holds a subquery. Use a join, or `spark.sql`');
  if (!isOneExpression(code)) refuse('is not one expression. Check its parentheses and commas');

  const values = quasi.expressions.map(each => evaluate(each, scope));
  const operands = values.map(value => {
    const operand = toExpression(toData(value, scope.settings));
    return { ...operand, isFixed: toCaptured(value) !== undefined };
  });
  const placed = NAMES_FIELDS.test(code) ? unnamed : (value: Sql): Sql => value;
  const { type, isDeterministic } = translation.userSql.describe(
    {
      // Some functions take only a literal, so a value that is the same on every row stays one.
      sql: render(
        filled(
          texts,
          operands.map((each, at) => (each.isFixed ? each.sql : placed(raw(`_value${at}`)))),
        ),
      ),
      columns: operands.map((each, at) => `CAST(NULL AS ${sqlType(each.type)}) AS _value${at}`),
    },
    fn,
  );
  if (/[(,]\s*\*\s*[),]/.test(code))
    refuse('has `*` for the columns. Put the row between ${ and }');

  const pieces =
    code.includes('->') && operands.some(each => !each.isFixed)
      ? bound(texts, operands, placed)
      : filled(
          texts,
          operands.map(each => (each.isFixed ? each.sql : placed(each.sql))),
        );
  const result = expression(pieces, type, true);
  if (isDeterministic) return result;
  if (translation.callbackDepth > 0) {
    refuse(
      'gives another value each time, so it cannot be inside a callback or a loop. Use `selectMany` first',
    );
  }
  const draws = getOrInsert(drawn, scope.frame, () => new Map());
  return getOrInsert(draws, node, () => translation.userSql.once(result));
}

/** Spark would accept `1) + (2` and `1, 2`, because of the parentheses that are put around them. */
function isOneExpression(code: string): boolean {
  let depth = 0;
  for (const [mark] of code.matchAll(/[(),]/g)) {
    if (mark !== '(' && depth === 0) return false;
    if (mark !== ',') depth += mark === '(' ? 1 : -1;
  }
  return depth === 0;
}

/** The spaces keep `-` and `-1` from opening a comment. */
function filled(texts: readonly string[], values: readonly Sql[]): Sql {
  const parts = texts.flatMap((text, index) => {
    const spaced = `${index > 0 ? ' ' : ''}${text.trim()}`;
    const value = values[index];
    return value ? [`${spaced} `, value] : [spaced];
  });
  return { parts: ['(', ...parts, ')'], loose: false };
}

/**
 * The same with the values in a variable of ours, where the user's SQL lambdas cannot hide them.
 * They are all computed outside any lambda, since an aggregate cannot stand in one.
 */
function bound(
  texts: readonly string[],
  operands: readonly (Expression & { readonly isFixed: boolean })[],
  placed: (value: Sql) => Sql,
): Sql {
  const varying = operands.filter(each => !each.isFixed);
  const fields = varying.flatMap((each, index) => [raw(`'_${index}'`), each.sql]);
  const fieldOf = (all: Sql, index: number): Sql => ({ parts: [all, `._${index}`], loose: false });
  const body = (all: Sql): Sql =>
    filled(
      texts,
      operands.map(each => (each.isFixed ? each.sql : placed(fieldOf(all, varying.indexOf(each))))),
    );
  return sql`transform(array(${callSql('named_struct', fields)}), ${lambdaSql(1, body)})[0]`;
}
